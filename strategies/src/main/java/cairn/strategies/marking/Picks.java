package cairn.strategies.marking;

import cairn.forwarder.packet.Name;
import cairn.strategies.demand.NameRate;
import cairn.strategies.placement.Knapsack;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One router's choice among measured names. */
public final class Picks {
  /** A marked name's edge, so that chance alone does not swap near equals in every round. */
  private static final double EDGE = 1.05;

  private Picks() {}

  /** How many of its most counted names a router needs to fill so much room. */
  public static int candidatesFor(int room) {
    return room + room / 4 + 256;
  }

  /** The candidates with most requests a packet that fit, in the order given. */
  public static List<NameRate> best(List<NameRate> candidates, int room, List<NameRate> marked) {
    Set<Name> held = marked.stream().map(NameRate::name).collect(Collectors.toSet());
    double[] values =
        candidates.stream()
            .mapToDouble(entry -> entry.rate() * (held.contains(entry.name()) ? EDGE : 1))
            .toArray();
    int[] sizes = candidates.stream().mapToInt(NameRate::size).toArray();
    return IntStream.of(Knapsack.fill(values, sizes, room)).mapToObj(candidates::get).toList();
  }
}
