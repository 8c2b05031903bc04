package cairn.strategies.demand;

import cairn.forwarder.caching.Store;

/** Converts a store's two limits, in packets and in bytes, into the one that a plan counts in. */
public final class StoreCapacity {
  private StoreCapacity() {}

  /** Whether a packet of this size would have to displace another. */
  public static boolean isFullFor(Store store, int size) {
    return store.size() >= store.capacity() || store.bytes() + size > store.maxBytes();
  }

  /** Returns how many packets fit, if they are as long on average as those stored now. */
  public static int inPackets(Store store) {
    double meanBytes = Math.max(1, store.bytes() / (double) Math.max(1, store.size()));
    return (int) Math.min(store.capacity(), store.maxBytes() / meanBytes);
  }
}
