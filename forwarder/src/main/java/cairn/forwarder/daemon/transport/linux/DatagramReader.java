package cairn.forwarder.daemon.transport.linux;

import io.netty.channel.unix.Errors;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/**
 * Reads a batch of datagrams from a connected socket with one call of {@code recvmmsg}. Netty's own
 * batched read creates address objects for each datagram, which costs more than the system calls
 * that it saves. All of a router's sockets share one reader.
 */
public final class DatagramReader {
  /**
   * A slot holds the largest run that receive offload (GRO) delivers. The extra bytes keep the
   * slots from mapping to the same cache lines.
   */
  private static final int SLOT_SIZE = (1 << 16) + 64;

  // The layout of an mmsghdr, an iovec, and the cmsghdr that tells the size of a run's datagrams.
  private static final int MESSAGE_SIZE = 64;
  private static final int VECTOR_AT = 16;
  private static final int VECTOR_COUNT_AT = 24;
  private static final int CONTROL_AT = 32;
  private static final int CONTROL_LENGTH_AT = 40;
  private static final int LENGTH_AT = 56;
  private static final int VECTOR_SIZE = 16;
  private static final int CONTROL_SIZE = 24;
  private static final int SEGMENT_SIZE_AT = 16;

  private static final int MSG_DONTWAIT = 0x40;
  private static final int EINTR = 4;
  private static final int EAGAIN = 11;

  private final ByteBuffer messages =
      LinuxCalls.allocate(DatagramAllocator.MAX_SLOTS * MESSAGE_SIZE);
  private final ByteBuffer vectors = LinuxCalls.allocate(DatagramAllocator.MAX_SLOTS * VECTOR_SIZE);
  private final ByteBuffer controls =
      LinuxCalls.allocate(DatagramAllocator.MAX_SLOTS * CONTROL_SIZE);
  private final ByteBuffer slots = LinuxCalls.allocate(DatagramAllocator.MAX_SLOTS * SLOT_SIZE);
  private final long address = LinuxCalls.addressOf(messages);

  public DatagramReader() {
    for (int slot = 0; slot < DatagramAllocator.MAX_SLOTS; slot++) {
      vectors.putLong(LinuxCalls.addressOf(slots) + (long) slot * SLOT_SIZE).putLong(SLOT_SIZE);
      int at = slot * MESSAGE_SIZE;
      messages
          .putLong(at + VECTOR_AT, LinuxCalls.addressOf(vectors) + (long) slot * VECTOR_SIZE)
          .putLong(at + VECTOR_COUNT_AT, 1)
          .putLong(at + CONTROL_AT, LinuxCalls.addressOf(controls) + (long) slot * CONTROL_SIZE)
          .putLong(at + CONTROL_LENGTH_AT, CONTROL_SIZE);
    }
  }

  /** Passes each datagram of one batch to {@code onFrame}, or throws the socket's pending error. */
  public void read(int socket, Consumer<byte[]> onFrame) throws IOException {
    int count = LinuxCalls.recvmmsg(socket, address, DatagramAllocator.MAX_SLOTS, MSG_DONTWAIT, 0);
    int error = count < 0 ? LinuxCalls.lastError() : EAGAIN;
    if (error != EAGAIN && error != EINTR) {
      throw Errors.newIOException("recvmmsg", -error);
    }
    for (int slot = 0; slot < count; slot++) {
      int at = slot * MESSAGE_SIZE;
      int length = messages.getInt(at + LENGTH_AT);
      boolean isRun = messages.getLong(at + CONTROL_LENGTH_AT) > 0;
      int each = isRun ? controls.getInt(slot * CONTROL_SIZE + SEGMENT_SIZE_AT) : length;
      messages.putLong(at + CONTROL_LENGTH_AT, CONTROL_SIZE);
      for (int from = 0; from < length; from += each) {
        byte[] frame = new byte[Math.min(each, length - from)];
        slots.get(slot * SLOT_SIZE + from, frame);
        onFrame.accept(frame);
      }
    }
  }
}
