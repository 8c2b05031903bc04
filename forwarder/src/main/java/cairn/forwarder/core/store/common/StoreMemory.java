package cairn.forwarder.core.store.common;

import com.google.common.base.Suppliers;
import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.OperatingSystemMXBean;
import com.sun.management.VMOption;
import java.lang.management.ManagementFactory;
import java.util.function.Supplier;

/**
 * The memory that a store may use, and how it is divided.
 *
 * @param heapBytes the size of the whole heap, which holds the index of the packets in memory
 * @param offHeapBytes what those packets and the disk's index may take together
 */
public record StoreMemory(long heapBytes, long offHeapBytes) {
  public static final StoreMemory UNLIMITED = new StoreMemory(Long.MAX_VALUE, Long.MAX_VALUE);

  /** What Java needs outside its heap, for code, threads and socket buffers. */
  private static final long RUNTIME_BYTES = 128 << 20;

  /** The part of the heap that is left to the router's other tables in any case. */
  private static final long RESERVED_HEAP_BYTES = 64 << 20;

  private static final long MIN_OFF_HEAP_BYTES = 16 << 20;

  /** A node of the name tree, with its part of the hash table and of a policy's arrays. */
  private static final int BYTES_A_NODE = 128;

  private static final int BYTES_A_DISK_PIN = 256;
  private static final Supplier<StoreMemory> HOST = Suppliers.memoize(StoreMemory::measure);

  /** The memory of this host or container. The first call takes tens of milliseconds. */
  public static StoreMemory ofHost() {
    return HOST.get();
  }

  private static StoreMemory measure() {
    HotSpotDiagnosticMXBean java =
        ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    long total =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    long heap = Runtime.getRuntime().maxMemory();
    return within(
        Math.min(total, valueOf(java.getVMOption("MaxRAM"), total)),
        heap,
        valueOf(java.getVMOption("MaxDirectMemorySize"), heap));
  }

  private static long valueOf(VMOption option, long ifNotSet) {
    return option.getOrigin() == VMOption.Origin.DEFAULT
        ? ifNotSet
        : Long.parseLong(option.getValue());
  }

  /**
   * Divides a host's memory. The store takes three quarters of what Java leaves, since pages are
   * not filled exactly and the system needs some too. A heap that is set larger than half the host
   * is counted as half.
   */
  public static StoreMemory within(long hostBytes, long heapBytes, long maxDirectBytes) {
    long heap = Math.min(heapBytes, hostBytes / 2);
    long left = Math.max(MIN_OFF_HEAP_BYTES, hostBytes - heap - RUNTIME_BYTES);
    return new StoreMemory(heap, Math.min(left, maxDirectBytes) / 4 * 3);
  }

  /** The most nodes of the name tree. A packet needs one, and so does each prefix of its name. */
  public long maxNodes() {
    return spareHeapBytes() / 5 * 3 / BYTES_A_NODE;
  }

  public long maxDiskPins() {
    return spareHeapBytes() / 4 / BYTES_A_DISK_PIN;
  }

  /** The most bytes that may wait in the heap to be written to disk. */
  public long diskBufferBytes() {
    return heapBytes / 16;
  }

  /** The most that the disk's index may take. The packets in memory have what it does not use. */
  public long diskIndexBytes() {
    return offHeapBytes / 4 * 3;
  }

  private long spareHeapBytes() {
    return Math.max(heapBytes / 4, heapBytes - RESERVED_HEAP_BYTES);
  }
}
