package cairn.forwarder.packet;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Reads and writes big-endian numbers of up to eight bytes. Eight bytes take a single access. */
final class BigEndian {
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private BigEndian() {}

  static long read(byte[] bytes, int from, int to) {
    if (to - from == Long.BYTES) {
      return (long) LONG.get(bytes, from);
    }
    long number = 0;
    for (int i = from; i < to; i++) {
      number = number << 8 | (bytes[i] & 0xff);
    }
    return number;
  }

  /** Writes the low {@code width} bytes. */
  static void write(byte[] bytes, int at, long number, int width) {
    if (width == Long.BYTES) {
      LONG.set(bytes, at, number);
      return;
    }
    for (int i = 0; i < width; i++) {
      bytes[at + i] = (byte) (number >>> (8 * (width - 1 - i)));
    }
  }
}
