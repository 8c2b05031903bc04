package cairn.forwarder.daemon.transport.stream;

import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.transport.SocketContext;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.time.Scheduler;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolConfig;
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolHandler;
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolHandler.HandshakeComplete;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Takes accepted connections through the WebSocket handshake, a bounded number at a time. */
final class WebSocketHandshakes {
  private static final int MAX_REQUEST_BODY = 1024;

  /**
   * A message that is too large for NDN is dropped and counted up to this size. A larger one ends
   * the connection.
   */
  private static final int MAX_MESSAGE = 16 << 10;

  private static final long TIMEOUT_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final Pattern LOCAL_PAGE =
      Pattern.compile("https?://(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?");

  private final SocketContext shared;
  private final Set<Channel> underWay = new LinkedHashSet<>();

  WebSocketHandshakes(SocketContext shared) {
    this.shared = shared;
  }

  /** Once it is open, {@code onOpen} is told whether the peer may count as on this host. */
  void start(Channel channel, Consumer<Boolean> onOpen) {
    if (underWay.size() >= shared.limits.get(Limit.CONNECTIONS)) {
      shared.counters.warn(
          Counter.CONNECTIONS_FULL, () -> "closed an unfinished handshake, at limits.connections");
      EventLoop.close(underWay.iterator().next());
    }
    underWay.add(channel);
    Scheduler.Scheduled deadline =
        shared.loop.schedule(TIMEOUT_NANOS, () -> EventLoop.close(channel));
    Runnable finish =
        () -> {
          underWay.remove(channel);
          deadline.cancel();
        };
    channel.closeFuture().addListener(closed -> finish.run());
    WebSocketServerProtocolConfig config =
        WebSocketServerProtocolConfig.newBuilder()
            .websocketPath("/")
            .checkStartsWith(true)
            .maxFramePayloadLength(MAX_MESSAGE)
            .build();
    WebSocketPings pings = new WebSocketPings(shared.loop, channel);
    channel
        .pipeline()
        .addLast(
            new HttpServerCodec(),
            new HttpObjectAggregator(MAX_REQUEST_BODY),
            pings,
            new WebSocketServerProtocolHandler(config),
            new WebSocketFrameAggregator(MAX_MESSAGE),
            new Opening(finish, pings, onOpen));
  }

  /**
   * Coming from loopback does not make a peer local: it may be a page from any site, or a reverse
   * proxy.
   */
  private static boolean mayBeLocal(HttpHeaders headers) {
    String origin = headers.get("Origin");
    return (origin == null || LOCAL_PAGE.matcher(origin).matches())
        && Stream.of("Forwarded", "X-Forwarded-For", "X-Real-IP").noneMatch(headers::contains);
  }

  private final class Opening extends ChannelInboundHandlerAdapter {
    private final Runnable finish;
    private final WebSocketPings pings;
    private final Consumer<Boolean> onOpen;

    Opening(Runnable finish, WebSocketPings pings, Consumer<Boolean> onOpen) {
      this.finish = finish;
      this.pings = pings;
      this.onOpen = onOpen;
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
      if (event instanceof HandshakeComplete complete) {
        finish.run();
        shared.loop.startBatch();
        pings.schedule();
        onOpen.accept(mayBeLocal(complete.requestHeaders()));
        if (context.channel().isOpen()) {
          context.pipeline().remove(this);
        }
        shared.loop.endBatch();
      }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      ReferenceCountUtil.release(message);
      EventLoop.close(context.channel());
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      if (!(cause instanceof IOException)) {
        shared.counters.warn(
            Counter.MALFORMED, () -> "closed a connection in its WebSocket handshake: " + cause);
      }
      EventLoop.close(context.channel());
    }
  }
}
