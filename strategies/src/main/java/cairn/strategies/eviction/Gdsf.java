package cairn.strategies.eviction;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.EvictionContext;
import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.packet.Name;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * The policy {@code gdsf}, Greedy-Dual-Size-Frequency, which favours small and often used entries.
 * It evicts the entry with the lowest priority. An entry's priority is set at each use to L + uses
 * × cost / size, where L is the priority of the last victim. As L rises, entries that are no longer
 * used fall behind.
 *
 * <p>From Cherkasova, "Improving WWW proxies performance with Greedy-Dual-Size-Frequency caching
 * policy", 1998. The details follow libCacheSim.
 */
final class Gdsf implements EvictionPolicy {
  private static final Parameter<Boolean> BY_COST =
      Parameter.flag(
          "by-cost", false, "Whether entries that took longer to fetch are kept longer.");
  static final EvictionType TYPE =
      EvictionType.of(
          "gdsf",
          "Evicts the entry with the fewest uses for its size, with ageing.",
          Gdsf::new,
          BY_COST);

  private record Entry(int slot, long uses, double priority, long serial) {}

  private final EvictionContext context;
  private final boolean byCost;
  private final Map<Integer, Entry> entries = new HashMap<>();
  private final NavigableSet<Entry> order =
      new TreeSet<>(Comparator.comparingDouble(Entry::priority).thenComparingLong(Entry::serial));
  private double inflation;
  private long serial;

  private Gdsf(EvictionContext context) {
    this.context = context;
    this.byCost = context.get(BY_COST);
  }

  @Override
  public void onInsert(int slot, Name name) {
    add(slot, 1);
  }

  @Override
  public void onAccess(int slot) {
    add(slot, remove(slot).uses() + 1);
  }

  @Override
  public void onRemove(int slot, boolean evicted) {
    double priority = remove(slot).priority();
    inflation = evicted ? priority : inflation;
  }

  @Override
  public int victim() {
    return order.first().slot();
  }

  private void add(int slot, long uses) {
    double cost = byCost ? context.cost(slot) : 1;
    Entry entry = new Entry(slot, uses, inflation + uses * cost / context.size(slot), serial++);
    entries.put(slot, entry);
    order.add(entry);
  }

  private Entry remove(int slot) {
    Entry entry = requireNonNull(entries.remove(slot));
    order.remove(entry);
    return entry;
  }
}
