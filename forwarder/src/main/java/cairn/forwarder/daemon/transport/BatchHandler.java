package cairn.forwarder.daemon.transport;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.ReferenceCountUtil;

/**
 * The base of the Netty handlers that read sockets. It updates the {@link EventLoop}'s clock once
 * for all the messages of one read, and keeps an error in one message from closing the socket.
 */
public abstract class BatchHandler extends ChannelInboundHandlerAdapter {

  private final EventLoop loop;
  private boolean inBatch;

  protected BatchHandler(EventLoop loop) {
    this.loop = loop;
  }

  /** Handles one message. It is released afterwards. */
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
