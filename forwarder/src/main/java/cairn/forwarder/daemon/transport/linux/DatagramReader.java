package cairn.forwarder.daemon.transport.linux;

import io.netty.channel.unix.Errors;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/**
 * Reads all that waits at a connected socket in one call of {@code recvmmsg}. Netty's own batched
 * read builds each datagram's addresses, which costs more than the calls that it saves. A router's
 * sockets share one.
 */
public final class DatagramReader {
  /** Any run of datagrams, and a little more, or all slots would share the same cache lines. */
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

  private final ByteBuffer messages = LinuxCalls.allocate(ReadSlots.MOST * MESSAGE_SIZE);
  private final ByteBuffer vectors = LinuxCalls.allocate(ReadSlots.MOST * VECTOR_SIZE);
  private final ByteBuffer controls = LinuxCalls.allocate(ReadSlots.MOST * CONTROL_SIZE);
  private final ByteBuffer slots = LinuxCalls.allocate(ReadSlots.MOST * SLOT_SIZE);
  private final long address = LinuxCalls.addressOf(messages);

  public DatagramReader() {
    for (int slot = 0; slot < ReadSlots.MOST; slot++) {
      vectors.putLong(LinuxCalls.addressOf(slots) + (long) slot * SLOT_SIZE).putLong(SLOT_SIZE);
      int at = slot * MESSAGE_SIZE;
      messages
          .putLong(at + VECTOR_AT, LinuxCalls.addressOf(vectors) + (long) slot * VECTOR_SIZE)
          .putLong(at + VECTOR_COUNT_AT, 1)
          .putLong(at + CONTROL_AT, LinuxCalls.addressOf(controls) + (long) slot * CONTROL_SIZE)
          .putLong(at + CONTROL_LENGTH_AT, CONTROL_SIZE);
    }
  }

  /** Hands on the datagrams of one socket's turn, or throws the error that the socket holds. */
  public void read(int socket, Consumer<byte[]> onFrame) throws IOException {
    int count = LinuxCalls.recvmmsg(socket, address, ReadSlots.MOST, MSG_DONTWAIT, 0);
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
