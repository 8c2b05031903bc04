package cairn.forwarder.daemon.transport.udp;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.daemon.transport.BatchHandler;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.transport.Platform;
import cairn.forwarder.daemon.transport.SocketContext;
import cairn.forwarder.daemon.transport.linux.DatagramAllocator;
import cairn.forwarder.daemon.transport.linux.DatagramReader;
import cairn.forwarder.daemon.transport.linux.LinuxSockets;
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

  /** Receives what happens on the socket. */
  interface Owner {
    /** Handles a datagram. Its content is in {@code frame}, so only its addresses are of use. */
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
  private @Nullable DatagramAllocator slots;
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
    // With address reuse, a second router could bind the same port without an error.
    config.setReuseAddress(false);
    if (channel instanceof EpollDatagramChannel epoll) {
      config.setOption(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER);
      slots = new DatagramAllocator(epoll);
      config.setRecvByteBufAllocator(slots);
    } else {
      // Linux reduces a buffer size that is too large, but other systems refuse it.
      config.setOption(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER / 4);
      config.setRecvByteBufAllocator(
          new FixedRecvByteBufAllocator(DatagramAllocator.SLOT_SIZE)
              .maxMessagesPerRead(DatagramAllocator.MAX_SLOTS));
    }
  }

  /** The channel, for setting options before {@link #bind} and for joining groups. */
  DatagramChannel channel() {
    return channel;
  }

  void bind(InetSocketAddress address) throws IOException {
    shared.loop.register(channel, this::readDirectly, writer, this);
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
    shared.loop.countFrame();
    if (slots != null) {
      slots.count();
    }
    owner.receive(datagram, ByteBufUtil.getBytes(datagram.content()));
  }

  private boolean readDirectly() {
    if (reader == null && slots != null && slots.hasOnlyPeer()) {
      reader = shared.loop.datagrams();
      // Receive offload makes each read slower, and is of no use with a peer on this host.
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
    shared.loop.countFrame();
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
