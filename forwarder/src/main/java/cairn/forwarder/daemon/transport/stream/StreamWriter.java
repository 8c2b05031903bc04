package cairn.forwarder.daemon.transport.stream;

import cairn.forwarder.core.link.Frame;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.transport.SocketWriter;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import org.jspecify.annotations.Nullable;

/**
 * Writes frames to a connection, one after another on TCP and Unix sockets, and each as a message
 * on a WebSocket.
 */
final class StreamWriter extends SocketWriter {
  private static final int CHUNK_SIZE = 16 << 10;

  /** What Netty holds for each message, beside its bytes. */
  private static final int MESSAGE_OVERHEAD = 512;

  private final boolean isWebSocket;
  private @Nullable ByteBuf chunk;

  StreamWriter(EventLoop loop, Channel channel, boolean isWebSocket, Runnable onRoom) {
    super(loop, channel, onRoom);
    this.isWebSocket = isWebSocket;
  }

  void add(Frame frame) {
    if (isWebSocket) {
      ByteBuf message = loop.allocator.directBuffer(frame.size());
      frame.writeTo(message);
      write(new BinaryWebSocketFrame(message));
    } else {
      frame.writeTo(chunkWithRoomFor(frame.size()));
    }
    onGathered(frame.size() + (isWebSocket ? MESSAGE_OVERHEAD : 0));
  }

  private ByteBuf chunkWithRoomFor(int size) {
    if (chunk != null && chunk.writableBytes() < size) {
      writeGathered();
    }
    if (chunk == null) {
      chunk = loop.allocator.directBuffer(CHUNK_SIZE);
    }
    return chunk;
  }

  @Override
  protected void writeGathered() {
    ByteBuf full = chunk;
    if (full != null) {
      chunk = null;
      write(full);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure closes the connection.
  private void write(Object message) {
    channel.write(message, channel.voidPromise());
  }
}
