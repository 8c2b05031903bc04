package cairn.strategies.adaptive;

import cairn.forwarder.caching.Plugin;

/** Offers this package to the router. */
public final class AdaptivePlugin implements Plugin {}
