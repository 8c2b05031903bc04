package cairn.forwarder.daemon.transport.stream;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.daemon.transport.BatchHandler;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.transport.FaceUri.Protocol;
import cairn.forwarder.daemon.transport.Listener;
import cairn.forwarder.daemon.transport.OnDemandFaceLimit;
import cairn.forwarder.daemon.transport.Platform;
import cairn.forwarder.daemon.transport.SocketContext;
import cairn.forwarder.daemon.transport.linux.PeerCredentials;
import cairn.forwarder.util.accounting.Counter;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Accepts TCP, Unix or WebSocket connections, and makes a face of each. */
public final class StreamListener extends BatchHandler implements Listener {
  private static final Logger LOG = LoggerFactory.getLogger(StreamListener.class);

  private final SocketContext shared;
  private final FaceUri uri;
  private final OnDemandFaceLimit faceLimit;
  private final Channel server;
  private final WebSocketHandshakes handshakes;
  private long accepted;

  public StreamListener(SocketContext shared, FaceUri uri, OnDemandFaceLimit faceLimit)
      throws IOException {
    super(shared.loop);
    this.shared = shared;
    this.uri = uri;
    this.faceLimit = faceLimit;
    this.handshakes = new WebSocketHandshakes(shared);
    boolean isUnix = uri.protocol() == Protocol.UNIX;
    if (isUnix) {
      SocketFiles.prepare(Path.of(uri.host()));
    }
    server = isUnix ? Platform.unixServer() : Platform.tcpServer(uri.resolve().getAddress());
    shared.loop.register(server, this);
    EventLoop.check(server.bind(isUnix ? Platform.unixAddress(uri.host()) : uri.resolve()));
    if (isUnix) {
      SocketFiles.openToAll(Path.of(uri.host()));
    }
  }

  /** The port of a TCP or WebSocket listener. */
  public int port() {
    return ((InetSocketAddress) server.localAddress()).getPort();
  }

  @Override
  protected void read(Object message) {
    Channel channel = (Channel) message;
    try {
      shared.loop.register(channel);
      if (uri.protocol() != Protocol.UNIX) {
        // A peer that vanished would otherwise keep its routes for ever.
        channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
      }
      if (uri.protocol() == Protocol.WS) {
        handshakes.start(channel, mayBeLocal -> addFace(channel, mayBeLocal));
      } else {
        addFace(channel, true);
      }
    } catch (IOException | ChannelException e) {
      LOG.debug("lost a connection while accepting it: {}", e.getMessage());
      EventLoop.close(channel);
    }
  }

  private void addFace(Channel channel, boolean mayBeLocal) {
    if (!faceLimit.makeRoom()) {
      EventLoop.close(channel);
      return;
    }
    Connection connection = new Connection(shared, channel, uri.protocol() == Protocol.WS);
    Face face = shared.addFace(specOf(channel, mayBeLocal), Persistency.ON_DEMAND, connection);
    if (face.isLocal()) {
      face.paceInterests();
    }
    faceLimit.add(face);
  }

  private FaceSpec specOf(Channel channel, boolean mayBeLocal) {
    if (!(channel.remoteAddress() instanceof InetSocketAddress remote)) {
      boolean isOperator = PeerCredentials.isOperator(channel, server, Path.of(uri.host()));
      return new FaceSpec(
          "fd://" + ++accepted, uri.toString(), true, isOperator, false, FaceSpec.UNLIMITED);
    }
    return new FaceSpec(
        FaceUri.of(uri.protocol(), remote).toString().replace("ws://", "wsclient://"),
        FaceUri.of(uri.protocol(), (InetSocketAddress) channel.localAddress()).toString(),
        mayBeLocal && remote.getAddress().isLoopbackAddress(),
        false,
        FaceSpec.UNLIMITED);
  }

  /**
   * Accepting has failed, most likely for lack of file descriptors. It pauses for a second so as
   * not to spin.
   */
  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    shared.counters.warn(
        Counter.CONNECTIONS_FULL, () -> "cannot accept on " + uri + ": " + EventLoop.reason(cause));
    server.config().setAutoRead(false);
    shared.loop.schedule(TimeUnit.SECONDS.toNanos(1), () -> server.config().setAutoRead(true));
  }

  /** Stops listening. The connections that it has accepted stay open. */
  @Override
  public void close() {
    EventLoop.close(server);
    if (uri.protocol() == Protocol.UNIX) {
      try {
        Files.deleteIfExists(Path.of(uri.host()));
      } catch (IOException e) {
        LOG.warn("could not remove {}: {}", uri.host(), e.getMessage());
      }
    }
  }
}
