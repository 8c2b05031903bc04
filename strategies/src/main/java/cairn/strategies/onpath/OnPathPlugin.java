package cairn.strategies.onpath;

import cairn.forwarder.caching.Plugin;

/** Offers this package to the router. */
public final class OnPathPlugin implements Plugin {}
