package cairn.forwarder.core.store.disk;

import cairn.forwarder.core.store.common.StoreMemory;
import cairn.forwarder.packet.Tlv;
import java.util.function.Supplier;

/**
 * The limits of a disk tier, and the sizes that follow from them.
 *
 * @param size the most bytes that its files may take together
 * @param memory is first asked on the thread that loads the index, because measuring it is slow
 */
public record DiskLimits(long size, Supplier<StoreMemory> memory) {
  public static final long MIN_SIZE = 1_000_000;
  public static final long MAX_SIZE = 8L << 40;

  private static final int MIN_SEGMENT_BYTES = 64 << 10;
  private static final int MAX_SEGMENT_BYTES = 256 << 20;
  private static final int USUAL_SEGMENTS = 64;
  private static final int LEAST_BYTES_A_RECORD = 128;

  /** Limits for a simulated disk, which ignore the host's memory. */
  public static DiskLimits of(long size) {
    return new DiskLimits(size, () -> StoreMemory.UNLIMITED);
  }

  DiskLimits noLargerThan(long bytes) {
    return bytes < size ? new DiskLimits(bytes, memory) : this;
  }

  long indexBytes() {
    return memory.get().diskIndexBytes();
  }

  int segmentBytes() {
    return (int) Math.max(MIN_SEGMENT_BYTES, Math.min(MAX_SEGMENT_BYTES, size / USUAL_SEGMENTS));
  }

  int recordsASegment() {
    return Math.min(SegmentHeader.MAX_RECORDS, segmentBytes() / LEAST_BYTES_A_RECORD);
  }

  /** The space that is left free so that pinned records can be copied before their segment goes. */
  long headroom() {
    return 2L * segmentBytes();
  }

  /** The most that pinned records may take. With more, the log would do little but copy them. */
  long pinnableBytes() {
    return Math.max(0, (size - 2 * headroom()) / 4 * 3);
  }

  /** How many packets of the largest size could be pinned in addition to these. */
  public long roomBeside(long packets, long bytes) {
    int overhead = RecordFormat.OVERHEAD_BYTES;
    return Math.max(0, pinnableBytes() - bytes - packets * overhead)
        / (Tlv.MAX_PACKET_SIZE + overhead);
  }
}
