package cairn.forwarder.daemon.transport;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.ReferenceCountUtil;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the {@link EventLoop}'s clock before each run of reads from a channel. */
public abstract class BatchHandler extends ChannelInboundHandlerAdapter {
  private static final Logger LOG = LoggerFactory.getLogger(BatchHandler.class);
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final EventLoop loop;
  private boolean inBatch;
  private long quietUntil;

  protected BatchHandler(EventLoop loop) {
    this.loop = loop;
  }

  /** Takes a message, which is released afterwards. */
  protected abstract void read(Object message);

  @Override
  public final void channelRead(ChannelHandlerContext context, Object message) {
    if (!inBatch) {
      inBatch = true;
      loop.startBatch();
    }
    try {
      read(message);
    } catch (RuntimeException e) {
      report(e);
    } finally {
      ReferenceCountUtil.release(message);
    }
  }

  protected final void report(RuntimeException cause) {
    if (loop.now() >= quietUntil) {
      quietUntil = loop.now() + QUIET_NANOS;
      LOG.error("a packet caused an error; the router carries on", cause);
    }
  }

  @Override
  public final void channelReadComplete(ChannelHandlerContext context) {
    inBatch = false;
  }
}
