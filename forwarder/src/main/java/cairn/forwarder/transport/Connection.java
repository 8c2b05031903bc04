package cairn.forwarder.transport;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.accounting.Counter;
import cairn.forwarder.face.Face;
import cairn.forwarder.face.Frame;
import cairn.forwarder.face.Transport;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CorruptedWebSocketFrameException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One TCP, Unix or WebSocket connection, as a face's transport. */
final class Connection extends BatchHandler implements Transport {
  private static final Logger LOG = LoggerFactory.getLogger(Connection.class);

  private final Wiring wiring;
  private final Channel channel;
  private final SendQueue queue;
  private final TlvFramer framer =
      new TlvFramer(frame -> face().receive(frame), this::refuseOversized);
  private @Nullable Face face;
  private Runnable onBroken = () -> {};

  Connection(Wiring wiring, Channel channel, boolean isWebSocket) {
    super(wiring.loop);
    this.wiring = wiring;
    this.channel = channel;
    this.queue = new SendQueue(wiring, channel, isWebSocket);
  }

  /** Must come before the first read. */
  void serve(Face served, Runnable whenBroken) {
    face = served;
    onBroken = whenBroken;
  }

  private Face face() {
    return requireNonNull(face);
  }

  @Override
  void read(Object message) {
    if (message instanceof BinaryWebSocketFrame frame) {
      face().receive(ByteBufUtil.getBytes(frame.content()));
    } else if (!(message instanceof ByteBuf bytes)) {
      face().refuse(Counter.MALFORMED, "it is not a binary WebSocket message");
    } else if (channel.isOpen() && !framer.feed(bytes.nioBuffer())) {
      face().refuse(Counter.OVERSIZED, "its length is absurd, so the connection is closed");
      EventLoop.close(channel);
    }
  }

  private void refuseOversized() {
    face().refuse(Counter.OVERSIZED, "it is over 8,800 bytes");
  }

  @Override
  public void send(Frame frame) {
    if (!queue.offer(frame)) {
      wiring.counters.warn(
          Counter.SEND_QUEUE_FULL, () -> "dropped a packet for " + face + ", which is not reading");
    }
  }

  @Override
  public long queuedBytes() {
    return queue.bytes();
  }

  @Override
  public void close() {
    queue.close();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    wiring.loop.startBatch();
    onBroken.run();
    queue.close();
    wiring.loop.endBatch();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (face != null
        && (cause instanceof TooLongFrameException
            || cause instanceof CorruptedWebSocketFrameException)) {
      face.refuse(Counter.MALFORMED, EventLoop.reason(cause));
    }
    LOG.debug("closing {}: {}", face, EventLoop.reason(cause));
    EventLoop.close(channel);
  }
}
