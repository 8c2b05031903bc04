package cairn.strategies.hashing;

import cairn.forwarder.caching.Plugin;

/** Offers this package to the router. */
public final class HashingPlugin implements Plugin {}
