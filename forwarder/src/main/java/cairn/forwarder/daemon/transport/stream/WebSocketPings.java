package cairn.forwarder.daemon.transport.stream;

import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.transport.SocketWriter;
import cairn.forwarder.util.time.Scheduler;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Pings a WebSocket peer as often as NFD does, so that proxies keep an idle connection open, and
 * closes the connection of a peer that has stopped answering.
 */
final class WebSocketPings extends ChannelInboundHandlerAdapter {
  private static final long INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final int MAX_UNANSWERED = 2;

  private final Scheduler scheduler;
  private final Channel channel;
  private Scheduler.@Nullable Scheduled next;
  private int unanswered;

  WebSocketPings(Scheduler scheduler, Channel channel) {
    this.scheduler = scheduler;
    this.channel = channel;
  }

  /** Schedules the next ping. The handshake must be complete. */
  void schedule() {
    next = scheduler.schedule(INTERVAL_NANOS, this::ping);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure closes the connection.
  private void ping() {
    if (!channel.config().isAutoRead()) {
      // The router is holding this peer's packets back, so it cannot see the answers either.
      unanswered = 0;
    }
    if (unanswered++ == MAX_UNANSWERED) {
      EventLoop.close(channel);
      return;
    }
    schedule();
    if (!isBackedUp()) {
      channel.writeAndFlush(new PingWebSocketFrame(), channel.voidPromise());
    }
  }

  /** Pings and pongs bypass the send queue and its limit, so a peer that never reads gets none. */
  private boolean isBackedUp() {
    return channel.bytesBeforeWritable() > SocketWriter.MAX_GATHERED;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    unanswered = 0;
    if (message instanceof PingWebSocketFrame ping && isBackedUp()) {
      ping.release();
    } else {
      context.fireChannelRead(message);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (next != null) {
      next.cancel();
    }
    context.fireChannelInactive();
  }
}
