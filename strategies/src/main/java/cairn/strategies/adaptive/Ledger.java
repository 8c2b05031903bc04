package cairn.strategies.adaptive;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The coordinator's record of the names that have been asked for, and of where they are held. */
final class Ledger {
  private static final int NAMES_A_COPY = 12;
  private static final int MIN_NAMES = 1 << 12;
  private static final int MAX_NAMES = 1 << 18;
  private static final long UNKNOWN = -1;

  private final Map<Long, Item> items = new LinkedHashMap<>();
  private final Quotas quotas;
  private final int limit;

  /** Of each router's last report, if that left its holdings known. */
  private final long[] serials;

  private Listing published = Listing.EMPTY;

  Ledger(int routers, Quotas quotas) {
    this.quotas = quotas;
    limit = Math.max(MIN_NAMES, Math.min(MAX_NAMES, NAMES_A_COPY * quotas.total()));
    serials = new long[routers];
    Arrays.fill(serials, UNKNOWN);
  }

  Collection<Item> items() {
    return items.values();
  }

  /** The name's record, marked as touched; null if it is new and there is no room this round. */
  @Nullable Item touch(long key) {
    Item item =
        items.size() < limit + limit / 4 ? items.computeIfAbsent(key, Item::new) : items.get(key);
    if (item != null) {
      item.isTouched = true;
    }
    return item;
  }

  boolean knowsHoldingsOf(int router) {
    return serials[router] != UNKNOWN;
  }

  /** Forgets the copies at routers that are gone, or that have now listed all they hold. */
  void forgetCopiesAt(BitSet routers) {
    routers.stream().forEach(router -> serials[router] = UNKNOWN);
    for (Item item : items.values()) {
      item.isTouched |= item.copies.removeIf(copy -> routers.get(copy.router));
    }
  }

  /** A router can have gained and lost no more than it has room for. */
  boolean isPlausible(Report report) {
    return report.holds().size() <= 2 * quotas.of(report.router());
  }

  void recordHoldings(Report report) {
    int router = report.router();

    boolean follows = knowsHoldingsOf(router) && report.serial() == serials[router] + 1;
    serials[router] = report.isInventory() || follows ? report.serial() : UNKNOWN;
    report
        .holds()
        .forEach(
            (key, isHeld) -> {
              Item item = isHeld ? items.computeIfAbsent(key, Item::new) : items.get(key);
              if (item != null) {
                record(item, router, isHeld);
              }
            });
  }

  /** Past the limit, forgets the least requested names that have no copies. */
  void trim() {
    if (items.size() > limit) {
      items.values().stream()
          .filter(item -> item.copies.isEmpty())
          .sorted(Comparator.comparingDouble(item -> item.rate))
          .limit(items.size() - limit * 3L / 4)
          .toList()
          .forEach(item -> items.remove(item.key));
    }
  }

  /** What has changed since the last call, or with {@code all} every name's places. */
  Changes publish(boolean all) {
    SortedMap<Long, int[]> places = new TreeMap<>();
    for (Item item : items.values()) {
      if (!item.copies.isEmpty()) {
        places.put(item.key, item.places());
      }
    }
    Listing earlier = all ? Listing.EMPTY : published;
    published = Listing.of(places);
    return earlier.changesTo(published);
  }

  private static void record(Item item, int router, boolean isHeld) {
    item.isTouched = true;
    Copy copy = item.copyAt(router);
    if (copy == null) {
      if (isHeld) {
        item.copies.add(new Copy(item, router, false));
      }
    } else if (isHeld) {
      copy.isPromised = false;
    } else {
      item.copies.remove(copy);
    }
  }
}
