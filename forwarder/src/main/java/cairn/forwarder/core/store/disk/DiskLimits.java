package cairn.forwarder.core.store.disk;

import cairn.forwarder.core.store.common.StoreMemory;
import cairn.forwarder.packet.Tlv;
import java.util.function.Supplier;

/**
 * How much a tier may take, and what follows from that.
 *
 * @param size of its files together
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

  /** What is left free while anything is pinned, since that is copied before its segment goes. */
  long headroom() {
    return 2L * segmentBytes();
  }

  /** Kept packets may take this much. The rest lets the log move on without copying for ever. */
  long pinnableBytes() {
    return Math.max(0, (size - 2 * headroom()) / 4 * 3);
  }

  /** How many of the largest packets could still be pinned beside these. */
  public long roomBeside(long packets, long bytes) {
    int overhead = RecordFormat.OVERHEAD_BYTES;
    return Math.max(0, pinnableBytes() - bytes - packets * overhead)
        / (Tlv.MAX_PACKET_SIZE + overhead);
  }
}
