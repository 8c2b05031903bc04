package cairn.strategies.popularity;

import cairn.forwarder.caching.Plugin;

/** Offers this package to the router. */
public final class PopularityPlugin implements Plugin {}
