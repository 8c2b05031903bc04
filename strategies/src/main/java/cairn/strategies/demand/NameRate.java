package cairn.strategies.demand;

import cairn.forwarder.packet.Name;
import java.util.Comparator;

/** An object's name, its size in packets, and its requests per round. */
public record NameRate(Name name, int size, double rate) {
  /** The largest size; a longer object counts as this long. */
  public static final int MAX_SIZE = 1 << 24;

  /** The order in which names deserve room: the most requests per packet first, then by name. */
  public static final Comparator<NameRate> BY_DENSITY =
      Comparator.comparingDouble((NameRate entry) -> -entry.rate / entry.size)
          .thenComparing(NameRate::name);
}
