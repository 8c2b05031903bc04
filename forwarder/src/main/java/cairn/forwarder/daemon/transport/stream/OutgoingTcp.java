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
  /** This is less than a command's lifetime, so that whoever asked for the face gets the error. */
  private static final int CONNECT_TIMEOUT_MILLIS = 3000;

  private static final int STALL_MILLIS = 5000;
  private static final long FIRST_RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long LONGEST_LINK_RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long LONGEST_RETRY_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final SocketContext shared;
  private final InetSocketAddress remote;
  private final boolean isDomainLink;

  /**
   * The face that it carries. It is null before there is one, and once this transport is closed.
   */
  private @Nullable Face owner;

  private @Nullable Connection connection;
  private long retryNanos = FIRST_RETRY_NANOS;
  private long connectedAt;

  public OutgoingTcp(SocketContext shared, InetSocketAddress remote) {
    this(shared, remote, false);
  }

  /**
   * A link of the domain never counts as local, and is dropped and dialled again soon after it
   * stalls.
   */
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
    reconnect();
    return created;
  }

  /** Makes a face if the peer answers. */
  public void open(Persistency persistency, Consumer<Face> onOpen, Consumer<String> onFailure) {
    connect(
        channel -> {
          FaceUri local = FaceUri.of(Protocol.TCP, (InetSocketAddress) channel.localAddress());
          Face created = addFace(local.toString(), persistency);
          serve(channel);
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
    owner = shared.addFace(spec, persistency, this);
    return owner;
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
                    () -> onConnectDone(channel, attempt.cause(), onConnected, onFailure)));
  }

  private void onConnectDone(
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

  private void serve(Channel channel) {
    Face face = owner;
    if (face == null) {
      EventLoop.close(channel);
      return;
    }
    connection = new Connection(shared, channel, false);
    connection.attach(face);
    connection.onBroken(this::broken);
    channel.config().setAutoRead(true);
    connectedAt = shared.loop.now();
    face.setUp(true);
  }

  private void broken() {
    Face face = owner;
    if (face == null) {
      return;
    }
    if (connection != null && shared.loop.now() - connectedAt > LONGEST_RETRY_NANOS) {
      retryNanos = FIRST_RETRY_NANOS;
    }
    connection = null;
    if (face.persistency() != Persistency.PERMANENT) {
      face.close();
      return;
    }
    face.setUp(false);
    shared.loop.schedule(retryNanos, this::reconnect);
    retryNanos =
        Math.min(2 * retryNanos, isDomainLink ? LONGEST_LINK_RETRY_NANOS : LONGEST_RETRY_NANOS);
  }

  private void reconnect() {
    if (owner != null) {
      connect(this::serve, this::onUnreachable);
    }
  }

  private void onUnreachable(String reason) {
    if (owner != null) {
      owner.setProblem("it cannot be reached: " + reason);
      broken();
    }
  }

  @Override
  public void attach(Face face) {
    owner = face;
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
    owner = null;
    if (connection != null) {
      connection.close();
    }
  }
}
