package cairn.forwarder.transport;

import cairn.forwarder.accounting.Counter;
import cairn.forwarder.accounting.Limit;
import cairn.forwarder.face.Frame;
import cairn.forwarder.packet.LinkFrame;
import com.google.common.collect.ImmutableSet;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramChannelConfig;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.unix.Errors;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.function.BiConsumer;

/** Reads and writes the datagrams of one socket, in batches. */
final class UdpSocket extends BatchHandler {
  private static final int BATCH = 64;

  /** More than any frame may be, so that a datagram that was cut short is seen as oversized. */
  private static final int SLOT_SIZE = LinkFrame.MAX_SIZE + 32;

  private static final int RECEIVE_BUFFER = 8 << 20;

  /** Kept modest: only a queue that builds above the kernel's can be seen, and marked. */
  private static final int SEND_BUFFER = 512 << 10;

  /** EIO, EINVAL and EMSGSIZE, with which Linux refuses to segment. */
  private static final ImmutableSet<Integer> OFFLOAD_REFUSALS = ImmutableSet.of(5, 22, 90);

  private final Wiring wiring;
  private final DatagramChannel channel;
  private final BiConsumer<InetSocketAddress, byte[]> receiver;
  private final DatagramRuns runs;
  private final Runnable flush = this::flush;
  private long unflushed;
  private long backlog;

  UdpSocket(Wiring wiring, InetAddress local, BiConsumer<InetSocketAddress, byte[]> receiver) {
    super(wiring.loop);
    this.wiring = wiring;
    this.channel = Platform.udp(local);
    this.receiver = receiver;
    this.runs =
        new DatagramRuns(
            channel,
            wiring.loop.allocator,
            Platform.EPOLL && EpollDatagramChannel.isSegmentedDatagramPacketSupported());
    DatagramChannelConfig config = channel.config();
    // Address reuse would let a second router share the port without a word.
    config.setReuseAddress(false);
    config.setWriteBufferWaterMark(new WriteBufferWaterMark(Integer.MAX_VALUE, Integer.MAX_VALUE));
    if (Platform.EPOLL) {
      config.setOption(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER);
      config.setOption(EpollChannelOption.MAX_DATAGRAM_PAYLOAD_SIZE, SLOT_SIZE);
      config.setRecvByteBufAllocator(new FixedRecvByteBufAllocator(BATCH * SLOT_SIZE));
    } else {
      // Linux cuts a large request down; other systems refuse it.
      config.setOption(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER / 4);
      config.setRecvByteBufAllocator(
          new FixedRecvByteBufAllocator(SLOT_SIZE).maxMessagesPerRead(BATCH));
    }
    config.setOption(ChannelOption.SO_SNDBUF, SEND_BUFFER);
  }

  /** For options that must be set before {@link #bind}, and for joining groups. */
  DatagramChannel channel() {
    return channel;
  }

  void bind(InetSocketAddress address) throws IOException {
    wiring.loop.register(channel, this);
    EventLoop.check(channel.bind(address));
  }

  @Override
  void read(Object message) {
    DatagramPacket datagram = (DatagramPacket) message;
    receiver.accept(datagram.sender(), ByteBufUtil.getBytes(datagram.content()));
  }

  void send(Frame frame, InetSocketAddress to) {
    if (backlog + unflushed + frame.size() > wiring.limits.get(Limit.SEND_QUEUE)) {
      wiring.counters.warn(
          Counter.SEND_QUEUE_FULL, () -> "dropped a packet for " + to + ": the link is too slow");
      return;
    }
    if (unflushed == 0) {
      wiring.loop.flushAfterBatch(flush);
    }
    unflushed += frame.size();
    runs.add(frame, to);
  }

  /** What the kernel has not taken since earlier batches. */
  long queuedBytes() {
    if (backlog > 0 && unflushed == 0) {
      measureBacklog();
    }
    return backlog;
  }

  private void flush() {
    unflushed = 0;
    runs.write();
    channel.flush();
    measureBacklog();
  }

  private void measureBacklog() {
    backlog = Math.max(0, Integer.MAX_VALUE - channel.bytesBeforeUnwritable());
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof Errors.NativeIoException failure
        && OFFLOAD_REFUSALS.contains(-failure.expectedErr())) {
      runs.stopOffloading();
    }
    wiring.counters.warn(
        Counter.SEND_FAILED, () -> "could not send a datagram: " + EventLoop.reason(cause));
  }

  void close() {
    runs.write();
    EventLoop.close(channel);
  }
}
