package cairn.forwarder.transport;

import cairn.forwarder.accounting.Limit;
import cairn.forwarder.face.Frame;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import org.jspecify.annotations.Nullable;

/** What waits to be written to one connection, within its limit and its share of the common one. */
final class SendQueue {
  private static final int CHUNK_SIZE = 16 << 10;

  /** What Netty holds for each message, beside its bytes. */
  private static final int MESSAGE_OVERHEAD = 512;

  private final Wiring wiring;
  private final Channel channel;
  private final boolean isWebSocket;
  private final Runnable flush = this::flush;
  private @Nullable ByteBuf chunk;
  private long queued;
  private int writesUnderWay;
  private boolean flushDue;
  private boolean closed;

  SendQueue(Wiring wiring, Channel channel, boolean isWebSocket) {
    this.wiring = wiring;
    this.channel = channel;
    this.isWebSocket = isWebSocket;
  }

  long bytes() {
    return queued;
  }

  /** False if there is no room for the frame. */
  boolean offer(Frame frame) {
    int cost = frame.size() + (isWebSocket ? MESSAGE_OVERHEAD : 0);
    // One frame always fits, so that peers that have stopped reading cannot starve one that reads.
    if (queued > 0
        && (queued + cost > wiring.limits.get(Limit.SEND_QUEUE)
            || !wiring.limits.admits(
                Limit.SEND_QUEUES, wiring.queuedOnConnections, queued, cost))) {
      return false;
    }
    account(cost);
    if (isWebSocket) {
      ByteBuf message = wiring.loop.allocator.directBuffer(frame.size());
      frame.writeTo(message);
      write(new BinaryWebSocketFrame(message), cost);
    } else {
      frame.writeTo(chunkWithRoomFor(cost));
    }
    if (!flushDue) {
      flushDue = true;
      wiring.loop.flushAfterBatch(flush);
    }
    return true;
  }

  private ByteBuf chunkWithRoomFor(int size) {
    if (chunk != null && chunk.writableBytes() < size) {
      writeChunk();
    }
    if (chunk == null) {
      chunk = wiring.loop.allocator.directBuffer(CHUNK_SIZE);
    }
    return chunk;
  }

  private void flush() {
    flushDue = false;
    // Behind a stalled write the last chunk goes on filling, or each small frame would hold one.
    if (writesUnderWay == 0) {
      writeChunk();
    }
    channel.flush();
  }

  private void writeChunk() {
    ByteBuf full = chunk;
    if (full != null) {
      chunk = null;
      write(full, full.readableBytes());
    }
  }

  private void write(Object message, int cost) {
    writesUnderWay++;
    channel.write(message).addListener(done -> written(cost));
  }

  private void written(int cost) {
    account(-cost);
    if (--writesUnderWay == 0 && chunk != null && !closed) {
      wiring.loop.execute(flush);
    }
  }

  private void account(long bytes) {
    queued += bytes;
    wiring.queuedOnConnections += bytes;
  }

  /** Writes what the socket will take at once, and closes it. */
  void close() {
    closed = true;
    writeChunk();
    channel.flush();
    EventLoop.close(channel);
  }
}
