package cairn.forwarder.core.store.disk;

import cairn.forwarder.core.store.common.NameOrder;
import cairn.forwarder.packet.Name;
import com.google.common.primitives.Chars;
import com.google.common.primitives.Ints;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The encoded {@link Row}s of a segment. When the segment is finished, they are <em>sealed</em>:
 * sorted by name, given a checksum, and written to its {@code .names} file. A start builds the
 * index from that file without reading any packet.
 */
final class Summary {
  /**
   * The header has the checksum, the length, the number of rows, and when the segment was finished.
   */
  static final int HEADER_BYTES = 20;

  /**
   * A row has the ordinal, size, offset, checksum, stale time, stamp and name's length, then the
   * name.
   */
  static final int ROW_BYTES = 30;

  private static final int SIZE_AT = 4;
  private static final int COUNT_AT = 8;
  private static final int END_AT = 12;

  private byte[] bytes;
  private int size;
  private int count;

  /** Makes an empty summary with room for about that many bytes. */
  Summary(int expectedBytes) {
    this(new byte[HEADER_BYTES + expectedBytes], HEADER_BYTES, 0);
  }

  private Summary(byte[] bytes, int size, int count) {
    this.bytes = bytes;
    this.size = size;
    this.count = count;
  }

  static int sizeOf(Name name) {
    return ROW_BYTES + name.byteSize();
  }

  /** The length that a summary with this header claims, before anything is checked. */
  static int claimedSize(byte[] header) {
    return ByteBuffer.wrap(header).getInt(SIZE_AT);
  }

  /** The number of rows that a summary with this header claims. */
  static int claimedCount(byte[] header) {
    return ByteBuffer.wrap(header).getInt(COUNT_AT);
  }

  /**
   * A view of the first {@code size} bytes, or null unless they are a sealed and intact summary.
   */
  static @Nullable Summary decode(byte[] bytes, int size) {
    boolean isIntact =
        size >= HEADER_BYTES
            && claimedSize(bytes) == size
            && ByteBuffer.wrap(bytes).getInt()
                == RecordFormat.checksum(bytes, SIZE_AT, size - SIZE_AT);
    return isIntact ? new Summary(bytes, size, claimedCount(bytes)) : null;
  }

  void add(Row row) {
    int end = size + sizeOf(row.name());
    if (end > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * end);
    }
    ByteBuffer out = ByteBuffer.wrap(bytes).position(size);
    out.putChar((char) row.ordinal()).putChar((char) row.size()).putInt(row.offset());
    out.putInt(row.checksum()).putLong(row.staleAt()).putLong(row.stamp());
    out.putChar((char) row.name().byteSize()).put(row.name().value());
    size = end;
    count++;
  }

  /** The rows so far, which another thread may read while more are added to this. */
  Summary snapshot() {
    return new Summary(bytes, size, count);
  }

  Summary copy() {
    return new Summary(Arrays.copyOf(bytes, size), size, count);
  }

  /** The summary as it is written, for a segment that was finished at that uptime. */
  Summary sealed(long endedAt) {
    ByteBuffer out =
        ByteBuffer.allocate(size).putInt(0).putInt(size).putInt(count).putLong(endedAt);
    for (int start : sortedStarts()) {
      out.put(bytes, start, endOf(start) - start);
    }
    out.putInt(0, RecordFormat.checksum(out.array(), SIZE_AT, size - SIZE_AT));
    return new Summary(out.array(), size, count);
  }

  /**
   * Where each row starts, in {@link NameOrder}. Of two rows with one name, the newer comes first.
   */
  private int[] sortedStarts() {
    int[] starts = new int[count];
    for (int row = 0; row < count; row++) {
      starts[row] = row == 0 ? HEADER_BYTES : endOf(starts[row - 1]);
    }
    Ints.asList(starts)
        .sort(
            (a, b) -> {
              int byName =
                  NameOrder.compare(bytes, a + ROW_BYTES, endOf(a), bytes, b + ROW_BYTES, endOf(b));
              return byName == 0 ? ordinalAt(b) - ordinalAt(a) : byName;
            });
    return starts;
  }

  private int ordinalAt(int start) {
    return Chars.fromBytes(bytes[start], bytes[start + 1]);
  }

  private int endOf(int start) {
    int name = start + ROW_BYTES;
    return name + Chars.fromBytes(bytes[name - 2], bytes[name - 1]);
  }

  /**
   * Passes the rows whose ordinals are wanted to the action, in the order in which they are
   * encoded.
   */
  void forEach(IntPredicate wanted, Consumer<Row> action) {
    for (int start = HEADER_BYTES; start < size; start = endOf(start)) {
      show(start, wanted, action);
    }
  }

  /** Like {@link #forEach}, but in {@link NameOrder}, which a file need not have. */
  void forEachInOrder(IntPredicate wanted, Consumer<Row> action) {
    for (int start : sortedStarts()) {
      show(start, wanted, action);
    }
  }

  private void show(int start, IntPredicate wanted, Consumer<Row> action) {
    if (wanted.test(ordinalAt(start))) {
      ByteBuffer in = ByteBuffer.wrap(bytes).position(start);
      int ordinal = in.getChar();
      int packetSize = in.getChar();
      Name name = Name.decode(bytes, start + ROW_BYTES, endOf(start));
      action.accept(
          new Row(name, ordinal, in.getInt(), packetSize, in.getInt(), in.getLong(), in.getLong()));
    }
  }

  /** Its first {@link #size} bytes are the summary. */
  byte[] array() {
    return bytes;
  }

  int size() {
    return size;
  }

  int count() {
    return count;
  }

  /** The uptime at which the segment was finished. */
  long endedAt() {
    return ByteBuffer.wrap(bytes).getLong(END_AT);
  }
}
