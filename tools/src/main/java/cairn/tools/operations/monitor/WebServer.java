package cairn.tools.operations.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.util.input.FailureException;
import com.google.common.base.Ascii;
import com.google.common.net.InetAddresses;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A minimal HTTP server on a thread of its own. It answers one GET or HEAD on each connection. */
final class WebServer implements AutoCloseable {
  static final int MAX_CONNECTIONS = 64;
  private static final int CONNECTION_SECONDS = 10;
  private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);
  private static final String CONTENT_POLICY =
      "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; img-src data:;"
          + " base-uri 'none'; frame-ancestors 'none'";

  private final EventLoopGroup loop =
      new MultiThreadIoEventLoopGroup(
          1, new DefaultThreadFactory("monitor", true), NioIoHandler.newFactory());
  private final Set<Channel> connections = new LinkedHashSet<>();
  private final InetSocketAddress address;
  private final Visitors visitors = new Visitors();
  private final BiFunction<String, BooleanSupplier, Reply> pages;
  private final Channel listener;

  /** Calls {@code pages} with each request's path, and a test of whether it may see names. */
  WebServer(InetSocketAddress address, BiFunction<String, BooleanSupplier, Reply> pages) {
    this.address = address;
    this.pages = pages;
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .childHandler(new Acceptor())
            .bind(address)
            .awaitUninterruptibly();
    listener = bound.channel();
    if (!bound.isSuccess()) {
      close();
      throw new FailureException(
          String.format(
              "cannot open the monitor at %s: %s; stop what has that port, or change 'monitor'",
              NetUtil.toSocketAddressString(address), bound.cause().getMessage()),
          bound.cause());
    }
  }

  /** Runs the task now and then again and again, on the thread that answers requests. */
  @SuppressWarnings("FutureReturnValueIgnored") // It ends with the thread.
  void repeat(Runnable task, Duration period) {
    loop.scheduleWithFixedDelay(task, 0, period.toMillis(), TimeUnit.MILLISECONDS);
  }

  String url() {
    return "http://"
        + NetUtil.toSocketAddressString((InetSocketAddress) listener.localAddress())
        + "/";
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, 0, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  private Reply answer(HttpRequest request, InetSocketAddress visitor) {
    if (request.decoderResult().isFailure()) {
      return Reply.text(HttpResponseStatus.BAD_REQUEST, "this is not HTTP, or is too long");
    } else if (!request.method().equals(HttpMethod.GET)
        && !request.method().equals(HttpMethod.HEAD)) {
      return Reply.text(HttpResponseStatus.METHOD_NOT_ALLOWED, "the monitor is read-only");
    } else if (!isMeantForUs(request.headers().get(HttpHeaderNames.HOST, "localhost"))) {
      return Reply.text(
          HttpResponseStatus.FORBIDDEN, "ask for this page by its address, or as localhost");
    }
    return pages.apply(
        new QueryStringDecoder(request.uri()).rawPath(),
        () -> visitors.maySeeNames(visitor, (InetSocketAddress) listener.localAddress()));
  }

  /**
   * Checks the Host header. Without this, a web page could read a monitor on loopback by pointing
   * its own host name there (DNS rebinding).
   */
  private boolean isMeantForUs(String host) {
    String name = host.replaceFirst(":\\d*$", "");
    return !address.getAddress().isLoopbackAddress()
        || Ascii.equalsIgnoreCase(name, "localhost")
        || InetAddresses.isUriInetAddress(name);
  }

  private static FullHttpResponse responseOf(Reply reply) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1,
            reply.status(),
            Unpooled.wrappedBuffer(reply.body().getBytes(UTF_8)));
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, reply.contentType())
        .set(HttpHeaderNames.CONTENT_LENGTH, response.content().readableBytes())
        .set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE)
        .set(HttpHeaderNames.CACHE_CONTROL, HttpHeaderValues.NO_STORE)
        .set(HttpHeaderNames.ALLOW, "GET, HEAD")
        .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, CONTENT_POLICY)
        .set("x-content-type-options", "nosniff");
    return response;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing follows from closing a connection.
  private final class Acceptor extends ChannelInitializer<Channel> {
    @Override
    protected void initChannel(Channel channel) {
      // The oldest connection is closed, so that idle ones cannot lock Prometheus out.
      if (connections.size() >= MAX_CONNECTIONS) {
        connections.iterator().next().close();
      }
      connections.add(channel);
      Future<?> deadline =
          loop.schedule(() -> channel.close(), CONNECTION_SECONDS, TimeUnit.SECONDS);
      channel
          .closeFuture()
          .addListener(
              closed -> {
                connections.remove(channel);
                deadline.cancel(false);
              });
      channel.pipeline().addLast(new HttpServerCodec(), new Exchange());
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing follows from closing a connection.
  private final class Exchange extends SimpleChannelInboundHandler<HttpRequest> {
    private boolean answered;

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpRequest request) {
      if (!answered) {
        answered = true;
        Reply reply = answer(request, (InetSocketAddress) context.channel().remoteAddress());
        context.writeAndFlush(responseOf(reply)).addListener(ChannelFutureListener.CLOSE);
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      if (!(cause instanceof IOException)) {
        LOG.warn("the monitor could not answer", cause);
      }
      context.close();
    }
  }
}
