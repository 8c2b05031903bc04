package cairn.tools.apps;

import cairn.forwarder.input.FailureException;
import cairn.forwarder.time.VirtualScheduler;
import cairn.forwarder.transport.FaceUri;
import cairn.tools.daemon.RouterOptions;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import net.named_data.jndn.encoding.ElementReader;
import net.named_data.jndn.encoding.EncodingException;

/** Runs a {@link Session} in real time over a Unix socket, TCP or UDP. */
final class RouterConnection implements AutoCloseable {
  private static final int BUFFER_SIZE = 256 << 10;
  private static final int CONNECT_MILLIS = 10_000;

  private final RouterOptions router;
  private final ByteChannel channel;
  private final SelectionKey key;
  private final Session session = new Session(new VirtualScheduler(), this::send);
  private final ElementReader packets = new ElementReader(session::receive);
  private final ByteBuffer incoming = ByteBuffer.allocate(BUFFER_SIZE);
  private final ByteBuffer outgoing = ByteBuffer.allocate(BUFFER_SIZE);
  private long started = -1;

  RouterConnection(RouterOptions router) {
    this.router = router;
    try {
      SelectableChannel opened = open(router);
      channel = (ByteChannel) opened;
      key = opened.configureBlocking(false).register(Selector.open(), SelectionKey.OP_READ);
    } catch (IOException e) {
      throw router.unreachable(e);
    }
  }

  private static SelectableChannel open(RouterOptions router) throws IOException {
    SocketAddress address = router.address();
    if (router.uri().protocol() == FaceUri.Protocol.UNIX) {
      return SocketChannel.open(address);
    }
    if (router.uri().protocol() == FaceUri.Protocol.UDP) {
      return DatagramChannel.open()
          .setOption(StandardSocketOptions.SO_RCVBUF, 4 << 20)
          .connect(address);
    }
    SocketChannel tcp = SocketChannel.open().setOption(StandardSocketOptions.TCP_NODELAY, true);
    tcp.socket().connect(address, CONNECT_MILLIS);
    return tcp;
  }

  Session session() {
    return session;
  }

  /** Whether the router counts this as a local face, as it does Unix sockets and loopback TCP. */
  boolean isLocal() {
    return !(router.address() instanceof InetSocketAddress address)
        || (channel instanceof SocketChannel && address.getAddress().isLoopbackAddress());
  }

  /** Starts a job, and exchanges packets until it has its result. */
  @CanIgnoreReturnValue
  <T> T await(Function<Session, CompletableFuture<T>> job) {
    // The session's clock starts with its first job, however long that took to prepare.
    started = started < 0 ? System.nanoTime() : started;
    advance();
    CompletableFuture<T> result = job.apply(session);
    try {
      for (OptionalLong due = advance(); !result.isDone(); due = advance()) {
        flush();
        long millis = due.isEmpty() ? 0 : (due.getAsLong() - session.now()) / 1_000_000 + 1;
        key.selector().select(ready -> {}, millis);
        advance();
        read();
      }
      flush();
    } catch (IOException e) {
      throw router.unreachable(e);
    } catch (EncodingException e) {
      throw new FailureException(
          router.uri() + " does not speak NDN; check the address given to --router", e);
    }
    return result.join();
  }

  @CanIgnoreReturnValue
  private OptionalLong advance() {
    return session.advanceTo(System.nanoTime() - started);
  }

  private void read() throws IOException, EncodingException {
    if (channel.read(incoming.clear()) < 0) {
      throw new IOException("it closed the connection");
    }
    packets.onReceivedData(incoming.flip());
  }

  private void send(ByteBuffer packet) {
    try {
      if (channel instanceof DatagramChannel || outgoing.remaining() < packet.remaining()) {
        flush();
      }
      outgoing.put(packet);
    } catch (IOException e) {
      throw router.unreachable(e);
    }
  }

  private void flush() throws IOException {
    outgoing.flip();
    while (outgoing.hasRemaining()) {
      if (channel.write(outgoing) == 0) {
        key.interestOps(SelectionKey.OP_WRITE).selector().select(ready -> {});
        key.interestOps(SelectionKey.OP_READ);
      }
    }
    outgoing.clear();
  }

  @Override
  public void close() {
    try {
      key.selector().close();
      channel.close();
    } catch (IOException e) {
      throw router.unreachable(e);
    }
  }
}
