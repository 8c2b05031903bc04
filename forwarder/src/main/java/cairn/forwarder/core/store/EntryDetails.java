package cairn.forwarder.core.store;

import cairn.forwarder.core.store.common.Trust;

/**
 * What is stored beside a packet.
 *
 * @param stamp says how the packet was verified; see {@link Trust}
 * @param cost of fetching the packet again, for eviction policies
 */
record EntryDetails(long staleAt, long stamp, double cost, boolean isUnsolicited) {
  EntryDetails withStaleAt(long value) {
    return value == staleAt ? this : new EntryDetails(value, stamp, cost, isUnsolicited);
  }
}
