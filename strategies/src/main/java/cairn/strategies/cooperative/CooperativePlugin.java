package cairn.strategies.cooperative;

import cairn.forwarder.caching.Plugin;

/** Offers this package to the router. */
public final class CooperativePlugin implements Plugin {}
