package cairn.forwarder.daemon.transport.udp;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.Transport;
import cairn.forwarder.core.link.Frame;
import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.transport.SocketContext;
import cairn.forwarder.daemon.transport.linux.LinuxSockets;
import cairn.forwarder.packet.Tlv;
import com.google.common.collect.ImmutableSet;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.unix.Errors;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The transport of one UDP face. If the {@link UdpSocketQuota} allows, it has a connected socket of
 * its own on its channel's port, which gives it its own kernel queue, ICMP errors and source
 * address. Otherwise it shares the channel's socket.
 */
public final class UdpPeer implements Transport, UdpSocket.Owner {
  /** How often it reads the route's MTU, and tries again to get a socket if it has none. */
  private static final long REFRESH_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final int EINVAL = 22;
  private static final int EMSGSIZE = 90;
  private static final int ENETUNREACH = 101;
  private static final int ECONNREFUSED = 111;

  /** EACCES, ENOPROTOOPT and EHOSTUNREACH: how Linux reports the other refusals by ICMP. */
  private static final ImmutableSet<Integer> REFUSALS = ImmutableSet.of(13, 92, 113);

  private final SocketContext shared;
  private final UdpChannel channel;
  private final InetSocketAddress address;
  private @Nullable InetAddress source;
  private @Nullable UdpSocket socket;
  private @Nullable Face face;
  private int pathMtu;
  private long refreshAt;
  private long movedAt = -REFRESH_NANOS;

  /** If {@code source} is null, the kernel chooses the source address by the route. */
  UdpPeer(
      SocketContext shared,
      UdpChannel channel,
      InetSocketAddress address,
      @Nullable InetAddress source) {
    this.shared = shared;
    this.channel = channel;
    this.address = address;
    this.source = source;
  }

  @Override
  public void attach(Face served) {
    face = served;
    refresh();
  }

  public Face face() {
    return requireNonNull(face);
  }

  /**
   * Handles a frame from the channel's socket. {@code asked} is the local address that it was sent
   * to, if known.
   */
  void receiveShared(byte[] frame, @Nullable InetAddress asked) {
    if (asked != null && !asked.equals(source) && shared.loop.now() - movedAt >= REFRESH_NANOS) {
      movedAt = shared.loop.now();
      sendFrom(asked);
    }
    face().receive(frame);
  }

  /** Changes the source address. A peer accepts replies only from the address that it sends to. */
  public void sendFrom(InetAddress own) {
    source = own;
    if (socket != null && !own.equals(socket.channel().localAddress().getAddress())) {
      dropSocket();
    }
    refresh();
  }

  @Override
  public void receive(DatagramPacket datagram, byte[] frame) {
    if (datagram.sender().equals(address)) {
      face().receive(frame);
    } else {
      // This is another peer's datagram, which arrived before the socket was connected.
      channel.receive(datagram, frame);
    }
  }

  @Override
  public void receiveFromPeer(byte[] frame) {
    face().receive(frame);
  }

  @Override
  public void send(Frame frame) {
    writer().add(frame, address);
  }

  /**
   * The face calls this before each packet, so it also does the periodic refresh, without a timer.
   */
  @Override
  public long queuedBytes() {
    if (shared.loop.now() >= refreshAt) {
      refresh();
    }
    return writer().queuedBytes();
  }

  @Override
  public boolean isFull() {
    return writer().isFull();
  }

  @Override
  public int pathMtu() {
    return pathMtu;
  }

  @Override
  public void onRoom() {
    face().resume();
  }

  private DatagramWriter writer() {
    return socket == null ? channel.sharedWriter() : socket.writer;
  }

  private void refresh() {
    refreshAt = shared.loop.now() + REFRESH_NANOS;
    if (socket == null && channel.quota.admit(this)) {
      socket = channel.connect(this, source, address);
      if (socket == null) {
        source = null;
        channel.quota.release(this);
      }
    }
    boolean isLoopback = address.getAddress().isLoopbackAddress();
    int route = isLoopback ? Tlv.MAX_PACKET_SIZE : Face.SAFE_MTU;
    if (socket != null) {
      route = LinuxSockets.routeMtu(socket.channel(), address.getAddress()).orElse(route);
      socket.offloadUpTo(route);
    }
    // A later hop may have a smaller MTU and send no ICMP error, so it stays within the safe
    // one.
    pathMtu = Math.max(LinkFrame.MIN_MTU, isLoopback ? route : Math.min(route, Face.SAFE_MTU));
  }

  /** Closes its own socket, and uses the channel's until it gets another. */
  void dropSocket() {
    if (socket != null) {
      boolean wasFull = socket.writer.isFull();
      socket.close();
      socket = null;
      channel.quota.release(this);
      if (wasFull) {
        shared.loop.execute(this::onRoom);
      }
    }
  }

  @Override
  public void onError(Throwable cause) {
    Throwable error = cause instanceof PortUnreachableException ? cause.getCause() : cause;
    int code = error instanceof Errors.NativeIoException failure ? -failure.expectedErr() : 0;
    UdpSocket failed = socket;
    shared.loop.execute(
        () -> {
          if (failed != null && failed.equals(socket)) {
            recover(code, EventLoop.reason(cause));
          }
        });
  }

  private void recover(int code, String reason) {
    if (code == EMSGSIZE) {
      refresh();
    } else if (code == ECONNREFUSED) {
      face().onUnreachable("its host says that nothing listens on that port");
    } else if (REFUSALS.contains(code)) {
      face().onUnreachable("it is unreachable: " + reason);
    } else if (code == ENETUNREACH || code == EINVAL) {
      // This host has lost its address or its route, and may get another.
      dropSocket();
      face().onUnreachable("this host cannot send to it: " + reason);
    }
  }

  @Override
  public void close() {
    dropSocket();
    channel.forget(address);
  }
}
