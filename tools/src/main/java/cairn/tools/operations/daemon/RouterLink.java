package cairn.tools.operations.daemon;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.daemon.transport.FaceUri.Protocol;
import cairn.forwarder.daemon.transport.TlvFramer;
import java.io.EOFException;
import java.io.IOException;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A blocking connection to a running router, over a Unix socket, TCP or UDP, that sends and
 * receives whole frames. Only one thread may use it.
 */
public final class RouterLink implements AutoCloseable {
  private static final Duration WRITE_TIMEOUT = Duration.ofSeconds(20);

  private final ByteChannel channel;
  private final Selector selector;
  private final SelectionKey key;
  private final ByteBuffer input = ByteBuffer.allocate(1 << 16);
  private final Queue<byte[]> frames = new ArrayDeque<>();
  private final TlvFramer framer = new TlvFramer(frames::add, () -> {});

  private <C extends SelectableChannel & ByteChannel> RouterLink(C connected) throws IOException {
    channel = connected;
    selector = Selector.open();
    key = connected.configureBlocking(false).register(selector, 0);
  }

  public static RouterLink open(Protocol protocol, SocketAddress address) throws IOException {
    if (protocol == Protocol.UDP) {
      return new RouterLink(
          DatagramChannel.open()
              .setOption(StandardSocketOptions.SO_RCVBUF, 1 << 21)
              .connect(address));
    }
    SocketChannel stream = SocketChannel.open(address);
    if (protocol == Protocol.TCP) {
      stream.setOption(StandardSocketOptions.TCP_NODELAY, true);
    }
    return new RouterLink(stream);
  }

  public void send(byte[] bytes) throws IOException {
    ByteBuffer output = ByteBuffer.wrap(bytes);
    long deadline = System.nanoTime() + WRITE_TIMEOUT.toNanos();
    for (channel.write(output); output.hasRemaining(); channel.write(output)) {
      if (!await(SelectionKey.OP_WRITE, deadline)) {
        throw new IOException("it is not reading");
      }
    }
  }

  /** Returns the next frame, or null if none arrives in time. */
  public @Nullable LinkFrame receive(Duration timeout) throws IOException {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (frames.isEmpty()) {
      int count = channel.read(input.clear());
      if (count < 0) {
        throw new EOFException("it closed the connection");
      }
      if (!framer.feed(input.flip())) {
        throw new IOException("it does not speak NDN");
      }
      if (frames.isEmpty() && !await(SelectionKey.OP_READ, deadline)) {
        return null;
      }
    }
    return LinkFrame.decode(frames.remove());
  }

  /** Registers with another selector, which then reports when {@link #receive} may have a frame. */
  public SelectionKey register(Selector other) throws IOException {
    return key.channel().register(other, SelectionKey.OP_READ);
  }

  private boolean await(int operation, long deadline) throws IOException {
    long left = deadline - System.nanoTime();
    if (left > 0) {
      key.interestOps(operation);
      selector.select(ready -> {}, TimeUnit.NANOSECONDS.toMillis(left) + 1);
    }
    return left > 0;
  }

  @Override
  public void close() throws IOException {
    selector.close();
    channel.close();
  }
}
