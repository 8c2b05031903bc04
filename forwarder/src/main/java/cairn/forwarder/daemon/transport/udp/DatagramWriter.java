package cairn.forwarder.daemon.transport.udp;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.link.Frame;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.transport.RunBuffers;
import cairn.forwarder.daemon.transport.SocketWriter;
import cairn.forwarder.daemon.transport.linux.LinuxSockets;
import com.google.common.collect.ImmutableSet;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.unix.Errors;
import io.netty.channel.unix.SegmentedDatagramPacket;
import io.netty.channel.unix.Socket;
import java.io.IOException;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * Gathers outgoing datagrams into runs. A run is a series of datagrams of one size for one peer,
 * which Linux takes in a single call and splits itself (UDP segmentation offload, or GSO).
 */
final class DatagramWriter extends SocketWriter {
  /** The most datagrams in a run that every kernel with GSO accepts. */
  private static final int MAX_SEGMENTS = 64;

  /** EIO, EINVAL and EMSGSIZE, with which Linux refuses to segment. */
  private static final ImmutableSet<Integer> REFUSALS = ImmutableSet.of(5, 22, 90);

  private @Nullable ByteBuf run;
  private @Nullable InetSocketAddress recipient;
  private int segmentSize;
  private int maxRunSize;
  private int socketSegmentSize;
  private int maxSegmentSize;
  private int smallestRefused = Integer.MAX_VALUE;

  DatagramWriter(EventLoop loop, Channel channel, Runnable onRoom) {
    super(loop, channel, onRoom);
  }

  /**
   * Sets the largest datagram to put in runs. It must fit the route, because GSO cannot make IP
   * fragments.
   */
  void offloadUpTo(int size) {
    maxSegmentSize = size;
  }

  void add(Frame frame, InetSocketAddress to) {
    int size = frame.size();
    ByteBuf bytes = run;
    if (bytes == null || !fitsRun(bytes, size, to)) {
      writeGathered();
      recipient = to;
      segmentSize = size;
      boolean isOffloaded = size <= maxSegmentSize && size < smallestRefused;
      maxRunSize = isOffloaded ? Math.min(MAX_SEGMENTS * size, RunBuffers.SIZE) : size;
      bytes = loop.lendRunBuffer();
      run = bytes;
    }
    frame.writeTo(bytes);
    onGathered(size);
  }

  /**
   * Whether the datagram can join the current run, in which only the last may be shorter than the
   * others.
   */
  @SuppressWarnings("ReferenceEquality") // Equal addresses may lie on different interfaces.
  private boolean fitsRun(ByteBuf held, int size, InetSocketAddress to) {
    return to == recipient
        && size <= segmentSize
        && held.readableBytes() % segmentSize == 0
        && held.readableBytes() + size <= maxRunSize;
  }

  @Override
  protected void writeGathered() {
    ByteBuf bytes = run;
    if (bytes == null) {
      return;
    }
    run = null;
    try {
      if (!sendAtOnce(bytes)) {
        queue(loop.allocator.directBuffer(bytes.readableBytes()).writeBytes(bytes));
      }
    } catch (IOException | ChannelException e) {
      channel.pipeline().fireExceptionCaught(e);
    } finally {
      loop.runBuffers.takeBack(bytes);
    }
  }

  /**
   * Sends a run directly on a connected socket. It returns false if it must go through Netty's
   * queue instead.
   */
  private boolean sendAtOnce(ByteBuf bytes) throws IOException {
    Socket socket = LinuxSockets.socketOf(channel);
    if (socket == null
        || !((DatagramChannel) channel).isConnected()
        || !channel.isWritable()
        || !bytes.hasMemoryAddress()) {
      return false;
    }
    int size = bytes.readableBytes();
    // A lone datagram that is no longer than a segment is left whole.
    segmentBy(
        socket,
        size > segmentSize ? segmentSize : size > socketSegmentSize ? 0 : socketSegmentSize);
    try {
      if (socket.sendAddress(bytes.memoryAddress(), 0, size) > 0) {
        return true;
      }
    } catch (Errors.NativeIoException e) {
      if (size == segmentSize || !isRefusal(e)) {
        throw e;
      }
    }
    // Netty gives the segment size with each run, so the socket's own is cleared, or it would
    // split single datagrams.
    segmentBy(socket, 0);
    return false;
  }

  private void segmentBy(Socket socket, int size) throws IOException {
    if (size != socketSegmentSize) {
      LinuxSockets.segmentBy(socket, size);
      socketSegmentSize = size;
    }
  }

  private static boolean isRefusal(@Nullable Throwable failure) {
    return failure instanceof Errors.NativeIoException error
        && REFUSALS.contains(-error.expectedErr());
  }

  private void queue(ByteBuf bytes) {
    InetSocketAddress to = requireNonNull(recipient);
    int size = segmentSize;
    if (bytes.readableBytes() <= size) {
      writeOne(bytes, to);
    } else {
      channel
          .write(new SegmentedDatagramPacket(bytes.retain(), size, to))
          .addListener(done -> onRunWritten(bytes, size, to, done.cause()));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure comes to the socket's handler.
  private void writeOne(ByteBuf bytes, InetSocketAddress to) {
    channel.write(new DatagramPacket(bytes, to), channel.voidPromise());
  }

  /** A run that the kernel, the device or the path refuses is sent again a datagram at a time. */
  private void onRunWritten(
      ByteBuf bytes, int size, InetSocketAddress to, @Nullable Throwable failure) {
    if (isRefusal(failure)) {
      smallestRefused = Math.min(smallestRefused, size);
      while (bytes.isReadable()) {
        writeOne(bytes.readRetainedSlice(Math.min(size, bytes.readableBytes())), to);
      }
      loop.execute(this::flush);
    } else if (failure != null) {
      channel.pipeline().fireExceptionCaught(failure);
    }
    bytes.release();
  }
}
