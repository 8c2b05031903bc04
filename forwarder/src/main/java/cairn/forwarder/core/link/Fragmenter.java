package cairn.forwarder.core.link;

import java.util.function.Consumer;

/** Cuts one face's packets into numbered fragments that fit its MTU. */
final class Fragmenter {
  /** The LpPacket and Fragment headers and the sequence number, at most. */
  private static final int FRAME_OVERHEAD = 4 + 4 + 10;

  private static final int INDEX_AND_COUNT = 4 + 4;

  private long nextSequence;

  Fragmenter(long firstSequence) {
    nextSequence = firstSequence;
  }

  /**
   * Cuts a packet. All fragments but the last fill the MTU, which UDP segmentation offload needs.
   */
  void cut(OutgoingPacket whole, int mtu, Consumer<Fragment> out) {
    int size = whole.packet().size();
    if (size + whole.headerSize() + FRAME_OVERHEAD <= mtu) {
      out.accept(new Fragment(whole, nextSequence++, 0, 1, 0, size));
      return;
    }
    int room = mtu - FRAME_OVERHEAD - INDEX_AND_COUNT;
    // The headers travel with the first fragment, even if they alone overfill a tiny MTU.
    int firstRoom = Math.max(1, room - whole.headerSize());
    int count = 1 + (size - firstRoom + room - 1) / room;
    for (int index = 0, from = 0; index < count; index++) {
      int length = Math.min(index == 0 ? firstRoom : room, size - from);
      out.accept(new Fragment(whole, nextSequence++, index, count, from, length));
      from += length;
    }
  }
}
