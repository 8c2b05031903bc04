package cairn.tools.operations.bench;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.Transport;
import cairn.forwarder.core.link.Frame;
import cairn.forwarder.daemon.transport.TlvFramer;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.DatagramChannel;
import java.nio.channels.NetworkChannel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;

/** A consumer's or a producer's socket. Like most applications, it writes each frame by itself. */
final class PeerSocket implements Transport {
  private static final int RECEIVE_BUFFER = 1 << 20;

  private final ByteChannel channel;
  private final ByteBuf unsent = Unpooled.directBuffer();
  private final TlvFramer framer = new TlvFramer(frame -> face().receive(frame), () -> {});
  private @Nullable Face face;
  private @Nullable IOException failure;

  private <C extends SelectableChannel & ByteChannel> PeerSocket(C connected, Selector selector)
      throws IOException {
    channel = connected;
    connected.configureBlocking(false).register(selector, SelectionKey.OP_READ, this);
  }

  static PeerSocket udp(int ownPort, InetSocketAddress router, Selector selector)
      throws IOException {
    InetAddress own = router.getAddress().isLoopbackAddress() ? router.getAddress() : null;
    return new PeerSocket(
        DatagramChannel.open(StandardProtocolFamily.INET)
            .setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER)
            .bind(new InetSocketAddress(own, ownPort))
            .connect(router),
        selector);
  }

  static PeerSocket stream(SocketAddress router, Selector selector) throws IOException {
    SocketChannel stream = SocketChannel.open(router);
    if (router instanceof InetSocketAddress) {
      stream.setOption(StandardSocketOptions.TCP_NODELAY, true);
    }
    return new PeerSocket(stream, selector);
  }

  InetSocketAddress localAddress() throws IOException {
    return (InetSocketAddress) ((NetworkChannel) channel).getLocalAddress();
  }

  @Override
  public void attach(Face served) {
    face = served;
  }

  Face face() {
    return requireNonNull(face);
  }

  @Override
  public void send(Frame frame) {
    frame.writeTo(unsent);
    write();
  }

  /** Sends what is still buffered, and throws the error of any earlier send. */
  void flush() throws IOException {
    write();
    if (failure != null) {
      throw failure;
    }
  }

  /**
   * Writes the buffer. What a stream does not accept stays for the next call, but a datagram is
   * dropped.
   */
  private void write() {
    try {
      if (unsent.isReadable()) {
        unsent.skipBytes(
            channel.write(unsent.internalNioBuffer(unsent.readerIndex(), unsent.readableBytes())));
      }
    } catch (IOException e) {
      failure = e;
    }
    if (!unsent.isReadable() || channel instanceof DatagramChannel) {
      unsent.clear();
    }
  }

  /** Passes what has arrived to the face. */
  void read(ByteBuffer buffer, int maxReads) throws IOException {
    for (int reads = 0; reads < maxReads; reads++) {
      int count = channel.read(buffer.clear());
      if (count < 0) {
        throw new EOFException("it closed the connection");
      } else if (count == 0) {
        return;
      } else if (channel instanceof DatagramChannel) {
        byte[] frame = new byte[count];
        buffer.get(0, frame);
        face().receive(frame);
      } else if (!framer.feed(buffer.flip())) {
        throw new IOException("it does not speak NDN");
      }
    }
  }

  @Override
  public void close() {
    unsent.release();
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
