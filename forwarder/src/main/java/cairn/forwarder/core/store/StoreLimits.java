package cairn.forwarder.core.store;

import cairn.forwarder.core.store.common.StoreMemory;
import cairn.forwarder.packet.Tlv;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How much the store may hold in memory: what is configured, lowered to what the host has. It tells
 * the operator when the host is the tighter limit.
 */
final class StoreLimits {
  private static final Logger LOG = LoggerFactory.getLogger(StoreLimits.class);

  /** The name tree is bounded too, so deep names that share no prefixes are evicted sooner. */
  private static final int NODES_PER_PACKET = 8;

  private static final int SPARE_NODES = 4096;

  private StoreMemory memory = StoreMemory.UNLIMITED;
  private int configuredCapacity;
  private long configuredBytes;
  private long diskIndexBytes;
  private int capacity;
  private long maxBytes;
  private long maxNodes;
  private boolean hasWarned;

  void configure(int packetLimit, long byteLimit) {
    if (packetLimit == configuredCapacity && byteLimit == configuredBytes) {
      return;
    }
    hasWarned = false;
    configuredCapacity = packetLimit;
    configuredBytes = byteLimit;
    update();
    announce();
  }

  void setMemory(StoreMemory value) {
    memory = value;
    update();
    announce();
  }

  /** Lowers the limit after an allocation outside the heap has failed. */
  void limitBytesTo(long bytes) {
    setMemory(new StoreMemory(memory.heapBytes(), bytes + diskIndexBytes));
  }

  /** Sets how much memory the disk's index takes, and returns whether that has changed. */
  boolean setDiskIndexBytes(long value) {
    boolean isChange = value != diskIndexBytes;
    diskIndexBytes = value;
    update();
    return isChange;
  }

  private void update() {
    capacity = fitted(configuredCapacity);
    maxBytes = fittedBytes(configuredBytes);
    maxNodes = Math.min(memory.maxNodes(), (long) NODES_PER_PACKET * capacity + SPARE_NODES);
  }

  private void announce() {
    if (capacity < configuredCapacity && !hasWarned) {
      hasWarned = true;
      LOG.warn(
          "cache.capacity is {}, but Java's heap of {} MB has memory to index {} packets at most; add memory, or raise -Xmx in JAVA_OPTS",
          configuredCapacity,
          memory.heapBytes() / 1_000_000,
          capacity);
    }
    if (maxBytes < Math.min(configuredBytes, (long) capacity * Tlv.MAX_PACKET_SIZE)) {
      LOG.info(
          "the host has memory for {} MB of packets, so the store holds fewer than its capacity if they average over {} bytes",
          maxBytes / 1_000_000,
          maxBytes / capacity);
    }
  }

  /** Warns, once, if it is the host's memory that has filled a share below its capacity. */
  void onFull(Share share, StoredPackets packets) {
    boolean isShortOfBytes = maxBytes < configuredBytes && share.isFullFor(Tlv.MAX_PACKET_SIZE);
    if (!hasWarned && (isShortOfBytes || packets.nodes.inUse() > memory.maxNodes())) {
      hasWarned = true;
      LOG.warn(
          "the host's memory limits the store to {} packets in {} MB, which is less than the cache.capacity of {}",
          packets.count(),
          packets.bytes() / 1_000_000,
          configuredCapacity);
    }
  }

  /** The lesser of a capacity and the number of packets that the heap can index. */
  int fitted(int packetLimit) {
    return (int) Math.min(packetLimit, memory.maxNodes());
  }

  long fittedBytes(long byteLimit) {
    return Math.min(byteLimit, Math.max(0, memory.offHeapBytes() - diskIndexBytes));
  }

  int configuredCapacity() {
    return configuredCapacity;
  }

  int capacity() {
    return capacity;
  }

  long maxBytes() {
    return maxBytes;
  }

  long maxNodes() {
    return maxNodes;
  }
}
