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
 * What requests are counted and planned by: an object, or for a long one each range of its
 * segments. So a long object can span stores, and its end can be less wanted than its start. Only
 * {@link #keyOf} is for one thread.
 */
public final class SegmentRanges {
  /** The most segments in a range. */
  public static final int MAX_LENGTH = 1024;

  /** The length of a {@linkplain #keyOf key}. */
  public static final int KEY_BITS = 28;

  private static final int RANGES_A_STORE = 4;
  private static final int SHORTEST_LENGTH = 8;
  private static final int EACH_PACKET = 0;

  private final int length;

  /** One packet is shown to a strategy in several calls. */
  private @Nullable Name keyed;

  private long key;

  /** Ranges of so many segments. */
  public SegmentRanges(int length) {
    this.length = length;
  }

  /** Ranges that suit a store of so many packets. */
  private static SegmentRanges forStore(int capacity) {
    int least = Ints.constrainToRange(capacity, 1, SHORTEST_LENGTH);
    return new SegmentRanges(Ints.constrainToRange(capacity / RANGES_A_STORE, least, MAX_LENGTH));
  }

  /** Ranges that suit the median cache, on which all routers with that network file agree. */
  public static SegmentRanges of(Network network) {
    int[] capacities =
        IntStream.range(0, network.size())
            .map(network::capacity)
            .filter(c -> c > 0)
            .sorted()
            .toArray();
    return forStore(capacities.length == 0 ? 0 : capacities[(capacities.length - 1) / 2]);
  }

  /** Those of the strategy's domain, or of its store if it has none. */
  public static SegmentRanges of(StrategyContext context) {
    return context
        .domain()
        .map(domain -> of(domain.network()))
        .orElseGet(() -> forStore(context.store().capacity()));
  }

  /** Every name on its own, whatever object it is part of. */
  public static SegmentRanges ofPackets() {
    return new SegmentRanges(EACH_PACKET);
  }

  /** The object's name, and for a later range than the first also the range's first segment. */
  public Name nameOf(Name packet) {
    if (length == EACH_PACKET) {
      return packet;
    }
    long segment = packet.segment();
    return segment < length
        ? packet.object()
        : packet.object().withSegment(segment - segment % length);
  }

  /** The key of a name that {@link #nameOf} gave. */
  public static long keyOfRange(Name range) {
    return range.fingerprint(1) >>> (Long.SIZE - KEY_BITS);
  }

  /** The packets of its range up to and including this one. */
  public int sizeThrough(Name packet) {
    return length == EACH_PACKET ? 1 : (int) (Math.max(0, packet.segment()) % length) + 1;
  }

  /** Whether it starts its range, so that a request for it can stand for the whole download. */
  public boolean isFirst(Name packet) {
    return sizeThrough(packet) == 1;
  }

  /** The first so many packets of this one's range and version. */
  public List<Name> packetsBeside(Name packet, int count) {
    long first = packet.segment() - sizeThrough(packet) + 1;
    return first < 0
        ? Collections.nCopies(count, packet)
        : IntStream.range(0, count).mapToObj(i -> packet.withSegment(first + i)).toList();
  }

  /**
   * The number that stands for the packet's range in messages. Two ranges with one key are placed
   * together, which can cost a hit but never a wrong answer.
   */
  public long keyOf(Name packet) {
    if (!packet.equals(keyed)) {
      key = keyOfRange(nameOf(packet));
      keyed = packet;
    }
    return key;
  }
}
