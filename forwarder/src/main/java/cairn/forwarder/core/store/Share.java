package cairn.forwarder.core.store;

import cairn.forwarder.packet.Name;

/** The part of memory that holds the names under one prefix, with its own limits and policy. */
final class Share {
  final Name prefix;
  final EvictionOrder order;
  int capacity;
  long maxBytes;
  int size;
  long bytes;

  Share(Name prefix, EvictionOrder order) {
    this.prefix = prefix;
    this.order = order;
  }

  boolean isFullFor(int packetSize) {
    return size >= capacity || bytes + packetSize > maxBytes;
  }

  boolean isOverLimit() {
    return size > capacity || bytes > maxBytes;
  }

  boolean hasVictim() {
    return size > order.pins.count();
  }

  void onInsert(int slot, Name name, int packetSize) {
    size++;
    bytes += packetSize;
    order.onInsert(slot, name);
  }

  void onRemove(int slot, int packetSize, boolean evicted) {
    size--;
    bytes -= packetSize;
    order.onRemove(slot, evicted);
  }
}
