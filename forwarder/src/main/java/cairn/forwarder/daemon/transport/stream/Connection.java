package cairn.forwarder.daemon.transport.stream;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.face.Transport;
import cairn.forwarder.core.link.FaceCounters;
import cairn.forwarder.core.link.Frame;
import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.daemon.transport.BatchHandler;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.transport.SocketContext;
import cairn.forwarder.daemon.transport.TlvFramer;
import cairn.forwarder.util.accounting.Counter;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.MaxMessagesRecvByteBufAllocator;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CorruptedWebSocketFrameException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The transport of a face on one TCP, Unix or WebSocket connection. It closes the connection if
 * that carries something other than NDN.
 */
final class Connection extends BatchHandler implements Transport {
  private static final Logger LOG = LoggerFactory.getLogger(Connection.class);

  private final SocketContext shared;
  private final Channel channel;
  private final StreamWriter writer;
  private final TlvFramer framer = new TlvFramer(this::receive, this::refuseOversized);
  private @Nullable Face face;
  private Runnable onBroken = this::endAccepted;
  private boolean isClosed;
  private boolean isRefused;
  private boolean hasCarriedPacket;

  Connection(SocketContext shared, Channel channel, boolean isWebSocket) {
    super(shared.loop);
    this.shared = shared;
    this.channel = channel;
    this.writer = new StreamWriter(shared.loop, channel, isWebSocket, () -> face().resume());
    // Each socket gets one read in a round, so that a peer that floods cannot starve the
    // others.
    channel
        .config()
        .<MaxMessagesRecvByteBufAllocator>getRecvByteBufAllocator()
        .maxMessagesPerRead(1);
    channel.pipeline().addLast(writer, this);
  }

  @Override
  public void attach(Face served) {
    face = served;
  }

  /** Sets what happens when the connection breaks, for one that this router opened. */
  void onBroken(Runnable task) {
    onBroken = task;
  }

  /**
   * An accepted face closes with its connection. A permanent one goes down until its peer dials in
   * again.
   */
  private void endAccepted() {
    if (face().persistency() == Persistency.PERMANENT) {
      face().setProblem("its connection has closed");
      face().setUp(false);
    } else {
      face().close();
    }
  }

  private Face face() {
    return requireNonNull(face);
  }

  @Override
  protected void read(Object message) {
    boolean isNdn;
    if (message instanceof ByteBuf bytes) {
      isNdn = isRefused || framer.feed(bytes.nioBuffer());
    } else {
      byte[] frame =
          message instanceof BinaryWebSocketFrame binary
              ? ByteBufUtil.getBytes(binary.content())
              : new byte[0];
      isNdn = frame.length > 0 && TlvFramer.isPacketType(frame[0]);
      if (isNdn) {
        receive(frame);
      }
    }
    if (!isNdn) {
      face().link().refuse(Counter.MALFORMED, "it is not NDN, so the connection is closed");
      refuseTheRest();
    }
  }

  private void receive(byte[] frame) {
    if (isRefused) {
      return;
    }
    shared.loop.countFrame();
    try {
      if (hasCarriedPacket) {
        face().receive(frame);
      } else {
        receiveFirst(frame);
      }
    } catch (RuntimeException | Error e) {
      // It is caught for each frame, or the framer would lose its place in the stream.
      shared.loop.report(e);
    }
  }

  /**
   * An LpPacket starts with the letter "d", as an HTTP method may. So until a packet has shown that
   * the peer speaks NDN, a malformed LpPacket closes the connection too.
   */
  private void receiveFirst(byte[] frame) {
    FaceCounters counts = face().counters();
    long invalid = counts.inInvalid;
    long packets = counts.inInterests + counts.inData;
    face().receive(frame);
    hasCarriedPacket = counts.inInterests + counts.inData > packets;
    if (!hasCarriedPacket && counts.inInvalid > invalid && frame[0] == LinkFrame.LP_PACKET) {
      refuseTheRest();
    }
  }

  /** What follows another protocol's header may be a command that a web page has put there. */
  private void refuseTheRest() {
    isRefused = true;
    EventLoop.close(channel);
  }

  private void refuseOversized() {
    face().link().refuse(Counter.OVERSIZED, "it is over 8,800 bytes");
  }

  @Override
  public void send(Frame frame) {
    writer.add(frame);
  }

  @Override
  public boolean isFull() {
    return writer.isFull();
  }

  @Override
  public long queuedBytes() {
    return writer.queuedBytes();
  }

  @Override
  public void setReading(boolean reading) {
    channel.config().setAutoRead(reading);
  }

  @Override
  public void close() {
    if (!isClosed) {
      isClosed = true;
      writer.close();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    shared.loop.startBatch();
    if (!isClosed) {
      close();
      onBroken.run();
    }
    shared.loop.endBatch();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (face != null
        && (cause instanceof TooLongFrameException
            || cause instanceof CorruptedWebSocketFrameException)) {
      face.link().refuse(Counter.MALFORMED, EventLoop.reason(cause));
    } else if (cause instanceof IOException) {
      LOG.debug("closing {}: {}", face, EventLoop.reason(cause));
    } else {
      shared.loop.report(cause);
      LOG.error("closed {} after an internal error: {}", face, cause.toString());
    }
    EventLoop.close(channel);
  }
}
