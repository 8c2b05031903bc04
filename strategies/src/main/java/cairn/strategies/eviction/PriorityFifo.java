package cairn.strategies.eviction;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.EvictionContext;
import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.packet.Name;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * The policy {@code priority-fifo}, which is NFD's {@code priority_fifo}. It evicts unsolicited
 * entries first, then stale ones in the order in which they became stale, and then the oldest.
 * Storing an entry again makes it new, but a hit changes nothing.
 */
final class PriorityFifo implements EvictionPolicy {
  static final EvictionType TYPE =
      EvictionType.of(
          "priority-fifo",
          "As in NFD, evicts unsolicited entries first, then stale ones, then the oldest.",
          PriorityFifo::new);

  /** An unsolicited entry counts as having become stale before all others. */
  private record Entry(int slot, int size, long staleFrom, long serial) {}

  private final EvictionContext context;
  private final Map<Integer, Entry> byAge = new LinkedHashMap<>();
  private final NavigableSet<Entry> byStaleness =
      new TreeSet<>(Comparator.comparingLong(Entry::staleFrom).thenComparingLong(Entry::serial));
  private long bytes;
  private long serial;

  /**
   * The time of the last call that changed anything, because the victim must not change between
   * calls.
   */
  private long now;

  private PriorityFifo(EvictionContext context) {
    this.context = context;
  }

  /**
   * NFD inserts a packet and then evicts, so the new packet can be its own victim. Such a packet is
   * refused.
   */
  @Override
  public boolean admits(Name name) {
    Entry newcomer = entryFor(EvictionContext.NEWCOMER);
    boolean fits =
        byAge.size() < context.capacity() && bytes + newcomer.size() <= context.maxBytes();
    return fits
        || newcomer.staleFrom() > now
        || (!byAge.isEmpty() && byStaleness.first().staleFrom() <= newcomer.staleFrom());
  }

  @Override
  public void onInsert(int slot, Name name) {
    add(slot);
  }

  @Override
  public void onAccess(int slot) {}

  @Override
  public void onRefresh(int slot) {
    onRemove(slot, false);
    add(slot);
  }

  @Override
  public void onRemove(int slot, boolean evicted) {
    now = context.now();
    Entry entry = requireNonNull(byAge.remove(slot));
    byStaleness.remove(entry);
    bytes -= entry.size();
  }

  @Override
  public int victim() {
    Entry stalest = byStaleness.first();
    return stalest.staleFrom() <= now ? stalest.slot() : byAge.keySet().iterator().next();
  }

  private void add(int slot) {
    Entry entry = entryFor(slot);
    byAge.put(slot, entry);
    byStaleness.add(entry);
    bytes += entry.size();
  }

  private Entry entryFor(int slot) {
    now = context.now();
    long staleFrom =
        context.isUnsolicited(slot) ? Long.MIN_VALUE : Math.max(now, context.staleAt(slot));
    return new Entry(slot, context.size(slot), staleFrom, serial++);
  }
}
