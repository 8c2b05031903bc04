package cairn.forwarder.core.store.disk;

import java.nio.ByteBuffer;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The header at the start of both files of a segment. Its bitmap of dead records is the only part
 * of a file that is ever overwritten. A record is dead if either copy says so, and all are dead if
 * both copies are damaged, so damage never brings erased content back.
 *
 * @param salt a secret in each record's seal, so that a packet's content cannot pose as a record
 * @param boot identifies the host's boot in which the segment was begun
 * @param uptimeMillis the uptime when the segment was begun
 * @param wallMillis the wall time when the segment was begun
 * @param maxRecords the number of bits in the bitmap
 */
record SegmentHeader(
    long number,
    long salt,
    long boot,
    long uptimeMillis,
    long wallMillis,
    int maxRecords,
    BitSet dead) {
  static final int MAX_RECORDS = 0xffff;
  static final int MAX_BYTES = sizeFor(MAX_RECORDS);

  /** "CAIRN", two zeros and the format's version. */
  private static final long MAGIC = 0x434149524e_0000_00L + StoreFolder.VERSION;

  private static final int FIXED_BYTES = 6 * Long.BYTES + Integer.BYTES;

  private static int sizeFor(int maxRecords) {
    return FIXED_BYTES + (maxRecords + 7) / 8 + Integer.BYTES;
  }

  int size() {
    return sizeFor(maxRecords);
  }

  /** When its boot began, by the wall clock as it then stood. */
  long bootWallMillis() {
    return wallMillis - uptimeMillis;
  }

  SegmentHeader withDead(BitSet value) {
    return new SegmentHeader(number, salt, boot, uptimeMillis, wallMillis, maxRecords, value);
  }

  byte[] encode() {
    ByteBuffer out = ByteBuffer.allocate(size());
    out.putLong(MAGIC).putLong(number).putLong(salt).putLong(boot);
    out.putLong(uptimeMillis).putLong(wallMillis).putInt(maxRecords).put(dead.toByteArray());
    int end = size() - Integer.BYTES;
    return out.putInt(end, RecordFormat.checksum(out.array(), 0, end)).array();
  }

  /**
   * Decodes the header of that segment, or returns null if the bytes do not start with it intact.
   */
  static @Nullable SegmentHeader decode(byte[] bytes, long number) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (bytes.length < FIXED_BYTES || in.getLong() != MAGIC || in.getLong() != number) {
      return null;
    }
    SegmentHeader header =
        new SegmentHeader(
            number,
            in.getLong(),
            in.getLong(),
            in.getLong(),
            in.getLong(),
            in.getInt(),
            new BitSet());
    int end = header.size() - Integer.BYTES;
    boolean isIntact =
        header.maxRecords > 0
            && header.maxRecords <= MAX_RECORDS
            && header.size() <= bytes.length
            && in.getInt(end) == RecordFormat.checksum(bytes, 0, end);
    return isIntact ? header.withDead(BitSet.valueOf(in.limit(end))) : null;
  }
}
