package cairn.forwarder.transport;

import cairn.forwarder.face.Frame;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.unix.SegmentedDatagramPacket;
import java.net.InetSocketAddress;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a batch's datagrams into runs, each for one peer and of one size, which Linux takes in a
 * single pass through its network stack (UDP segmentation offload). A peer's order is kept.
 */
final class DatagramRuns {
  /** The most that every kernel with the offload accepts. */
  private static final int MAX_SEGMENTS = 64;

  private static final int MAX_RUN_BYTES = 65_000;

  /** A run grows in steps, as a batch may hold many short ones, such as each packet's fragments. */
  private static final int GROWTH = 4;

  /** Segments cannot be IP fragments, and this size fits any IPv6 path and nearly any other. */
  private static final int MAX_REMOTE_SEGMENT = 1232;

  /** Peers beyond this many in one batch take the place of earlier ones. */
  private static final int MAX_OPEN_RUNS = 8;

  private final Channel channel;
  private final ByteBufAllocator allocator;
  private final Run[] runs = new Run[MAX_OPEN_RUNS];
  private int open;
  private boolean isOffloading;

  DatagramRuns(Channel channel, ByteBufAllocator allocator, boolean isOffloading) {
    this.channel = channel;
    this.allocator = allocator;
    this.isOffloading = isOffloading;
    Arrays.setAll(runs, unused -> new Run());
  }

  /** For a kernel, device or path that has refused a run. */
  void stopOffloading() {
    isOffloading = false;
  }

  void add(Frame frame, InetSocketAddress to) {
    Run run = runFor(to);
    int size = frame.size();
    ByteBuf bytes = run.bytes;
    if (bytes == null || !run.takes(bytes, size)) {
      run.write();
      run.to = to;
      run.segmentSize = size;
      int segments = maxSegments(size, to);
      bytes = allocator.directBuffer(size, segments * size);
      run.bytes = bytes;
    } else if (bytes.writableBytes() < size) {
      bytes.capacity(Math.min(bytes.maxCapacity(), GROWTH * bytes.capacity()));
    }
    frame.writeTo(bytes);
  }

  /** Hands all the runs to the channel, to go with its next flush. */
  void write() {
    for (int i = 0; i < open; i++) {
      runs[i].write();
    }
    open = 0;
  }

  private Run runFor(InetSocketAddress to) {
    for (int i = 0; i < open; i++) {
      if (to.equals(runs[i].to)) {
        return runs[i];
      }
    }
    if (open == MAX_OPEN_RUNS) {
      write();
    }
    return runs[open++];
  }

  private int maxSegments(int size, InetSocketAddress to) {
    boolean fitsPath = size <= MAX_REMOTE_SEGMENT || to.getAddress().isLoopbackAddress();
    return isOffloading && fitsPath ? Math.min(MAX_SEGMENTS, MAX_RUN_BYTES / size) : 1;
  }

  private final class Run {
    @Nullable InetSocketAddress to;
    @Nullable ByteBuf bytes;
    int segmentSize;

    /** Only the last segment may be shorter than the others. */
    boolean takes(ByteBuf held, int size) {
      return size <= segmentSize
          && held.readableBytes() % segmentSize == 0
          && held.maxWritableBytes() >= size;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failure comes to the socket's handler.
    void write() {
      ByteBuf full = bytes;
      if (full != null) {
        bytes = null;
        channel.write(
            full.readableBytes() > segmentSize
                ? new SegmentedDatagramPacket(full, segmentSize, to)
                : new DatagramPacket(full, to),
            channel.voidPromise());
      }
    }
  }
}
