package cairn.strategies.marking;

import cairn.strategies.coordination.Directory;
import cairn.strategies.demand.NameRate;
import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.placement.Knapsack;
import java.util.List;
import java.util.stream.IntStream;

/** An object or range by its key, the packets that it takes, and the requests for it in a round. */
public record KeyRate(long key, int size, double rate) {
  /** A marked object's edge, so that chance alone does not swap near equals in every round. */
  private static final double EDGE = 1.05;

  public static KeyRate of(NameRate counted) {
    return new KeyRate(SegmentRanges.keyOfRange(counted.name()), counted.size(), counted.rate());
  }

  /** How many of its most counted objects a router needs to fill so much room. */
  public static int candidatesFor(int room) {
    return room + room / 4 + 256;
  }

  /** The candidates with most requests a packet that fit, in the order given. */
  public static List<KeyRate> mostRequested(List<KeyRate> candidates, int room, Directory marked) {
    double[] values =
        candidates.stream()
            .mapToDouble(one -> one.rate * (marked.get(one.key) == null ? 1 : EDGE))
            .toArray();
    int[] sizes = candidates.stream().mapToInt(KeyRate::size).toArray();
    return IntStream.of(Knapsack.fill(values, sizes, room)).mapToObj(candidates::get).toList();
  }

  public KeyRate plus(KeyRate other) {
    return new KeyRate(key, Math.max(size, other.size), rate + other.rate);
  }
}
