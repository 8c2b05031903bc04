package cairn.strategies.demand;

import cairn.forwarder.packet.Name;
import java.util.Comparator;

/** A name, the packets that it takes in a store, and the requests for it in a round. */
public record NameRate(Name name, int size, double rate) {
  /** The largest size; a longer object counts as this long. */
  public static final int MAX_SIZE = 1 << 24;

  /** The order in which names deserve room: most requests a packet first, then by name. */
  public static final Comparator<NameRate> BY_DENSITY =
      Comparator.comparingDouble((NameRate entry) -> -entry.rate / entry.size)
          .thenComparing(NameRate::name);
}
