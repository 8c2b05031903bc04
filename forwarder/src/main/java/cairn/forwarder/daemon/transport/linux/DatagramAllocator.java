package cairn.forwarder.daemon.transport.linux;

import cairn.forwarder.core.link.LinkFrame;
import com.google.common.primitives.Ints;
import io.netty.channel.DefaultMaxMessagesRecvByteBufAllocator;
import io.netty.channel.RecvByteBufAllocator;
import io.netty.channel.epoll.EpollDatagramChannel;

/**
 * Sizes the buffer for Netty's batched reads of a UDP socket on Linux. The buffer has one slot for
 * each datagram that a read may return.
 */
public final class DatagramAllocator extends DefaultMaxMessagesRecvByteBufAllocator {
  /**
   * A slot is larger than any valid frame, so that a truncated datagram is refused as oversized.
   */
  public static final int SLOT_SIZE = LinkFrame.MAX_SIZE + 32;

  /** The most datagrams that are read from one socket before the others get their turn. */
  public static final int MAX_SLOTS = 64;

  private static final int MIN_SLOTS = 3;

  private final EpollDatagramChannel channel;
  private boolean hasOnlyPeer;

  /** An empty slot costs time too, so the number of slots follows the traffic. */
  private int slots = MIN_SLOTS;

  private int filled;

  public DatagramAllocator(EpollDatagramChannel channel) {
    super(1);
    this.channel = channel;
    channel.config().setMaxDatagramPayloadSize(SLOT_SIZE);
  }

  /**
   * Whether the socket has been emptied since it was connected, so that every further datagram is
   * its peer's.
   */
  public boolean hasOnlyPeer() {
    return hasOnlyPeer;
  }

  /** Must be called for each datagram that is read. */
  public void count() {
    filled++;
  }

  @Override
  public RecvByteBufAllocator.ExtendedHandle newHandle() {
    return new MaxMessageHandle() {
      @Override
      public int guess() {
        return slots * SLOT_SIZE;
      }

      @Override
      public void readComplete() {
        hasOnlyPeer |= filled > 0 && filled < slots && channel.isConnected();
        slots =
            filled == slots
                ? MAX_SLOTS
                : Ints.constrainToRange(Math.max(2 * filled, slots - 1), MIN_SLOTS, MAX_SLOTS);
        filled = 0;
      }
    };
  }
}
