package cairn.forwarder.daemon.transport.udp;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.daemon.transport.BatchHandler;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.transport.Platform;
import cairn.forwarder.daemon.transport.SocketContext;
import cairn.forwarder.daemon.transport.linux.DatagramReader;
import cairn.forwarder.daemon.transport.linux.LinuxSockets;
import cairn.forwarder.daemon.transport.linux.ReadSlots;
import cairn.forwarder.util.accounting.Counter;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramChannelConfig;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads and writes the datagrams of one socket, in batches. */
final class UdpSocket extends BatchHandler {
  private static final int RECEIVE_BUFFER = 8 << 20;

  /** Whom the socket works for. */
  interface Owner {
    /** The datagram's content has been copied to {@code frame}; only its addresses count. */
    void receive(DatagramPacket datagram, byte[] frame);

    /** A frame from the peer that the socket is connected to. */
    default void receiveFromPeer(byte[] frame) {}

    /** The socket was full, and takes frames again. */
    void onRoom();

    /** A send has failed, or an ICMP error has come. It may be called from within a send. */
    default void onError(Throwable cause) {}
  }

  final DatagramWriter writer;

  private final SocketContext shared;
  private final DatagramChannel channel;
  private final InetAddress local;
  private final Owner owner;
  private final Consumer<byte[]> fromPeer = this::receiveFromPeer;
  private @Nullable ReadSlots slots;
  private @Nullable DatagramReader reader;

  UdpSocket(SocketContext shared, InetAddress local, Owner owner) {
    super(shared.loop);
    this.shared = shared;
    this.channel = Platform.udp(local);
    this.local = local;
    this.owner = owner;
    this.writer = new DatagramWriter(shared.loop, channel, owner::onRoom);
    offloadUpTo(Face.SAFE_MTU);
    DatagramChannelConfig config = channel.config();
    // Address reuse would let a second router share the port without a word.
    config.setReuseAddress(false);
    if (channel instanceof EpollDatagramChannel epoll) {
      config.setOption(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER);
      slots = new ReadSlots(epoll);
      config.setRecvByteBufAllocator(slots);
    } else {
      // Linux cuts a large request down; other systems refuse it.
      config.setOption(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER / 4);
      config.setRecvByteBufAllocator(
          new FixedRecvByteBufAllocator(ReadSlots.SLOT_SIZE).maxMessagesPerRead(ReadSlots.MOST));
    }
  }

  /** For options that must be set before {@link #bind}, and for joining groups. */
  DatagramChannel channel() {
    return channel;
  }

  void bind(InetSocketAddress address) throws IOException {
    shared.loop.register(channel, this::readPastNetty, writer, this);
    EventLoop.check(channel.bind(address));
    LinuxSockets.allowFragments(channel, local);
  }

  void offloadUpTo(int size) {
    if (Platform.EPOLL && EpollDatagramChannel.isSegmentedDatagramPacketSupported()) {
      writer.offloadUpTo(size);
    }
  }

  @Override
  protected void read(Object message) {
    DatagramPacket datagram = (DatagramPacket) message;
    shared.loop.countFrame(this);
    if (slots != null) {
      slots.count();
    }
    owner.receive(datagram, ByteBufUtil.getBytes(datagram.content()));
  }

  private boolean readPastNetty() {
    if (reader == null && slots != null && slots.hasOnlyPeer()) {
      reader = shared.loop.datagrams();
      // It makes each read dearer, and an application on this host sends no runs.
      if (reader != null && !channel.remoteAddress().getAddress().isLoopbackAddress()) {
        LinuxSockets.receiveRuns((EpollDatagramChannel) channel);
      }
    }
    if (reader == null || !channel.isOpen()) {
      return false;
    }
    shared.loop.startBatch();
    try {
      reader.read(((EpollDatagramChannel) channel).fd().intValue(), fromPeer);
    } catch (IOException e) {
      onError(e);
    }
    return true;
  }

  private void receiveFromPeer(byte[] frame) {
    shared.loop.countFrame(this);
    try {
      owner.receiveFromPeer(frame);
    } catch (RuntimeException | Error e) {
      shared.loop.report(e);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException || cause instanceof ChannelException) {
      onError(cause);
    } else {
      shared.loop.report(cause);
    }
  }

  private void onError(Throwable cause) {
    if (channel.isConnected()) {
      shared.counters.count(Counter.SEND_FAILED);
      owner.onError(cause);
    } else if (channel.isOpen()) {
      shared.counters.warn(
          Counter.SEND_FAILED, () -> "could not send a datagram: " + EventLoop.reason(cause));
    }
  }

  void close() {
    writer.close();
  }
}
