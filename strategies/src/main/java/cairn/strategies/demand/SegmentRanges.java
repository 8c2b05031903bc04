package cairn.strategies.demand;

import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import com.google.common.primitives.Ints;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Maps packets to the units by which requests are counted and copies are planned. The unit is a
 * whole object, or for a long object a <i>range</i> of its segments. So a long object can be spread
 * over several stores, and its end can be less popular than its start.
 *
 * <p>All methods but {@link #keyOf} may be called from any thread.
 */
public final class SegmentRanges {
  /** The most segments in a range. */
  public static final int MAX_LENGTH = 1024;

  /** The number of bits in a {@linkplain #keyOf key}. */
  public static final int KEY_BITS = 28;

  private static final int RANGES_PER_STORE = 4;
  private static final int SHORTEST_LENGTH = 8;
  private static final int EACH_PACKET = 0;

  private final int length;

  /** The packet whose key was computed last. A strategy sees the same packet in several calls. */
  private @Nullable Name keyed;

  private long key;

  /** Makes ranges of so many segments. */
  public SegmentRanges(int length) {
    this.length = length;
  }

  /** Ranges that suit a store of so many packets. */
  private static SegmentRanges forStore(int capacity) {
    int least = Ints.constrainToRange(capacity, 1, SHORTEST_LENGTH);
    return new SegmentRanges(Ints.constrainToRange(capacity / RANGES_PER_STORE, least, MAX_LENGTH));
  }

  /**
   * Ranges that suit the network's median cache. All routers with that network file get the same.
   */
  public static SegmentRanges of(Network network) {
    int[] capacities =
        IntStream.range(0, network.size())
            .map(network::capacity)
            .filter(c -> c > 0)
            .sorted()
            .toArray();
    return forStore(capacities.length == 0 ? 0 : capacities[(capacities.length - 1) / 2]);
  }

  /** Ranges that suit the strategy's domain, or its store if it has no domain. */
  public static SegmentRanges of(StrategyContext context) {
    return context
        .domain()
        .map(domain -> of(domain.network()))
        .orElseGet(() -> forStore(context.store().capacity()));
  }

  /** Treats every packet as a unit of its own, whatever object it belongs to. */
  public static SegmentRanges ofPackets() {
    return new SegmentRanges(EACH_PACKET);
  }

  /**
   * The name of the packet's range. That is the object's name, followed by the range's first
   * segment number for every range but the first.
   */
  public Name nameOf(Name packet) {
    if (length == EACH_PACKET) {
      return packet;
    }
    long segment = packet.segment();
    return segment < length
        ? packet.object()
        : packet.object().withSegment(segment - segment % length);
  }

  /** The key of a name that {@link #nameOf} returned. */
  public static long keyOfRange(Name range) {
    return range.fingerprint(1) >>> (Long.SIZE - KEY_BITS);
  }

  /** The number of packets in the packet's range up to and including this one. */
  public int sizeThrough(Name packet) {
    return length == EACH_PACKET ? 1 : (int) (Math.max(0, packet.segment()) % length) + 1;
  }

  /**
   * Whether the packet starts its range, so that a request for it can stand for a whole download.
   */
  public boolean isFirst(Name packet) {
    return sizeThrough(packet) == 1;
  }

  /** The names of the first {@code count} packets of this packet's range and version. */
  public List<Name> packetsBeside(Name packet, int count) {
    long first = packet.segment() - sizeThrough(packet) + 1;
    return first < 0
        ? Collections.nCopies(count, packet)
        : IntStream.range(0, count).mapToObj(i -> packet.withSegment(first + i)).toList();
  }

  /**
   * The hash that stands for the packet's range in messages. Two ranges with the same key are
   * placed together, which can cost a hit but never gives a wrong answer.
   */
  public long keyOf(Name packet) {
    if (!packet.equals(keyed)) {
      key = keyOfRange(nameOf(packet));
      keyed = packet;
    }
    return key;
  }
}
