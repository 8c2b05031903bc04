package cairn.forwarder.daemon.transport;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.ReferenceCountUtil;

/** Reads the {@link EventLoop}'s clock before each run of reads from a channel. */
public abstract class BatchHandler extends ChannelInboundHandlerAdapter {

  private final EventLoop loop;
  private boolean inBatch;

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
    } catch (RuntimeException | Error e) {
      loop.report(e);
    } finally {
      ReferenceCountUtil.release(message);
    }
  }

  @Override
  public final void channelReadComplete(ChannelHandlerContext context) {
    inBatch = false;
  }
}
