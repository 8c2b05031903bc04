package cairn.forwarder.domain.service;

import cairn.forwarder.packet.Name;

/**
 * One pinned version of an object.
 *
 * @param first the name of its first segment, or of its only packet
 */
record Pin(Name first, long packets) {

  /** The name that its packets share. */
  Name base() {
    return baseOf(first);
  }

  static Name baseOf(Name packet) {
    return packet.segment() < 0 ? packet : packet.prefix(packet.size() - 1);
  }

  Name nameOf(long index) {
    return index == 0 ? first : first.withSegment(index);
  }
}
