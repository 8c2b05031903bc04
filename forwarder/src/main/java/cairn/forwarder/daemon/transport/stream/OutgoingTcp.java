package cairn.forwarder.daemon.transport.stream;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.face.Transport;
import cairn.forwarder.core.link.Frame;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.transport.FaceUri.Protocol;
import cairn.forwarder.daemon.transport.Platform;
import cairn.forwarder.daemon.transport.SocketContext;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelOption;
import io.netty.channel.epoll.EpollChannelOption;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A TCP face that this router opened. A permanent one goes down and reconnects when it breaks. */
public final class OutgoingTcp implements Transport {
  /** Under a command's lifetime, so that whoever asked for the face hears why there is none. */
  private static final int CONNECT_TIMEOUT_MILLIS = 3000;

  private static final int STALL_MILLIS = 5000;
  private static final long FIRST_WAIT_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long LONGEST_LINK_WAIT_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long LONGEST_WAIT_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final SocketContext shared;
  private final InetSocketAddress remote;
  private final boolean isDomainLink;
  private @Nullable Connection connection;
  private long waitNanos = FIRST_WAIT_NANOS;
  private long connectedAt;

  public OutgoingTcp(SocketContext shared, InetSocketAddress remote) {
    this(shared, remote, false);
  }

  /** A link of the domain is never local, and is soon given up and dialled again when it stalls. */
  public OutgoingTcp(SocketContext shared, InetSocketAddress remote, boolean isDomainLink) {
    this.isDomainLink = isDomainLink;
    this.shared = shared;
    this.remote = remote;
  }

  /** Makes a permanent face at once, which is down until the peer answers. */
  public Face openPermanent() {
    String anywhere =
        remote.getAddress() instanceof Inet4Address ? "tcp4://0.0.0.0:0" : "tcp6://[::]:0";
    Face created = addFace(anywhere, Persistency.PERMANENT);
    created.setUp(false);
    reconnect(created);
    return created;
  }

  /** Makes a face if the peer answers. */
  public void open(Persistency persistency, Consumer<Face> onOpen, Consumer<String> onFailure) {
    connect(
        channel -> {
          FaceUri local = FaceUri.of(Protocol.TCP, (InetSocketAddress) channel.localAddress());
          Face created = addFace(local.toString(), persistency);
          serve(created, channel);
          onOpen.accept(created);
        },
        onFailure);
  }

  private Face addFace(String localUri, Persistency persistency) {
    FaceSpec spec =
        new FaceSpec(
            FaceUri.of(Protocol.TCP, remote).toString(),
            localUri,
            !isDomainLink && remote.getAddress().isLoopbackAddress(),
            false,
            FaceSpec.UNLIMITED);
    return shared.addFace(spec, persistency, this);
  }

  private void connect(Consumer<Channel> onConnected, Consumer<String> onFailure) {
    Channel channel;
    try {
      channel = Platform.tcp();
      channel.config().setConnectTimeoutMillis(CONNECT_TIMEOUT_MILLIS).setAutoRead(false);
      channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
      if (isDomainLink && Platform.EPOLL) {
        channel.config().setOption(EpollChannelOption.TCP_USER_TIMEOUT, STALL_MILLIS);
      }
      shared.loop.register(channel);
    } catch (IOException | ChannelException e) {
      onFailure.accept(EventLoop.reason(e));
      return;
    }
    channel
        .connect(remote)
        .addListener(
            attempt ->
                shared.loop.execute(
                    () -> settle(channel, attempt.cause(), onConnected, onFailure)));
  }

  private void settle(
      Channel channel,
      @Nullable Throwable cause,
      Consumer<Channel> onConnected,
      Consumer<String> onFailure) {
    // Retrying a closed port on this host can end with the socket connected to itself.
    if (channel.isActive() && !remote.equals(channel.localAddress())) {
      onConnected.accept(channel);
    } else {
      EventLoop.close(channel);
      onFailure.accept(cause == null ? "the connection closed" : EventLoop.reason(cause));
    }
  }

  private void serve(Face owner, Channel channel) {
    if (owner.isClosed()) {
      EventLoop.close(channel);
      return;
    }
    connection = new Connection(shared, channel, false);
    connection.attach(owner);
    connection.onBroken(() -> broken(owner));
    channel.config().setAutoRead(true);
    connectedAt = shared.loop.now();
    owner.setUp(true);
  }

  private void broken(Face owner) {
    if (connection != null && shared.loop.now() - connectedAt > LONGEST_WAIT_NANOS) {
      waitNanos = FIRST_WAIT_NANOS;
    }
    connection = null;
    if (owner.persistency() != Persistency.PERMANENT) {
      owner.close();
      return;
    }
    owner.setUp(false);
    shared.loop.schedule(waitNanos, () -> reconnect(owner));
    waitNanos =
        Math.min(2 * waitNanos, isDomainLink ? LONGEST_LINK_WAIT_NANOS : LONGEST_WAIT_NANOS);
  }

  private void reconnect(Face owner) {
    if (!owner.isClosed()) {
      connect(
          channel -> serve(owner, channel),
          reason -> {
            owner.setProblem("it cannot be reached: " + reason);
            broken(owner);
          });
    }
  }

  @Override
  public void send(Frame frame) {
    if (connection != null) {
      connection.send(frame);
    }
  }

  @Override
  public boolean isOutgoingConnection() {
    return true;
  }

  @Override
  public boolean isFull() {
    return connection != null && connection.isFull();
  }

  @Override
  public long queuedBytes() {
    return connection == null ? 0 : connection.queuedBytes();
  }

  @Override
  public void close() {
    if (connection != null) {
      connection.close();
    }
  }
}
