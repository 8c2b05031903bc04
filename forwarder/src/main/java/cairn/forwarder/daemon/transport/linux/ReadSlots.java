package cairn.forwarder.daemon.transport.linux;

import cairn.forwarder.core.link.LinkFrame;
import com.google.common.primitives.Ints;
import io.netty.channel.DefaultMaxMessagesRecvByteBufAllocator;
import io.netty.channel.RecvByteBufAllocator;
import io.netty.channel.epoll.EpollDatagramChannel;

/** The room for Netty's batched reads of a UDP socket on Linux, which name each one's sender. */
public final class ReadSlots extends DefaultMaxMessagesRecvByteBufAllocator {
  /** More than any frame may be, so that a datagram that was cut short is seen as oversized. */
  public static final int SLOT_SIZE = LinkFrame.MAX_SIZE + 32;

  /** One socket's turn, after which the others have theirs. */
  public static final int MOST = 64;

  private static final int FEWEST = 3;

  private final EpollDatagramChannel channel;
  private boolean hasOnlyPeer;

  /** Each slot costs time whether a datagram fills it or not, so they follow the traffic. */
  private int slots = FEWEST;

  private int filled;

  public ReadSlots(EpollDatagramChannel channel) {
    super(1);
    this.channel = channel;
    channel.config().setMaxDatagramPayloadSize(SLOT_SIZE);
  }

  /** Once a connected socket has been emptied, all that follows is its peer's. */
  public boolean hasOnlyPeer() {
    return hasOnlyPeer;
  }

  /** To be told of each datagram that is read. */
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
                ? MOST
                : Ints.constrainToRange(Math.max(2 * filled, slots - 1), FEWEST, MOST);
        filled = 0;
      }
    };
  }
}
