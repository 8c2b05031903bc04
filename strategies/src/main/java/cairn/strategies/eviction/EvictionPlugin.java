package cairn.strategies.eviction;

import cairn.forwarder.caching.Plugin;

/** Offers this package to the router. */
public final class EvictionPlugin implements Plugin {}
