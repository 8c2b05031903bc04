package cairn.strategies.eviction;

import static cairn.strategies.eviction.SlotArrays.NONE;

import cairn.forwarder.caching.EvictionContext;
import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.caching.MissAwarePolicy;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.packet.Name;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The policy {@code lru-mad}, LRU with Minimum Aggregate Delay. A miss delays not only its own
 * request, but also each request that joins it in the PIT. The sum of these waits is the miss's
 * <i>aggregate delay</i>. The policy divides a name's requests into <i>windows</i> of one fetch
 * time, as if each window had begun with a miss, and takes the mean aggregate delay of a window. It
 * evicts the entry for which that mean, divided by the time since its last request, is lowest.
 *
 * <p>From Atre, Sherry, Wang and Berger, "Caching with delayed hits", 2020. The authors' simulator
 * has one fetch time for all names, compares all entries and remembers every name. This policy
 * measures each name's fetch time, compares a sample, and forgets the names requested longest ago.
 */
final class LruMad implements MissAwarePolicy {
  private static final Parameter<Integer> SAMPLE =
      Parameter.integer("sample", 64, 1, 4096, "How many entries are compared to find a victim.");
  static final EvictionType TYPE =
      EvictionType.of(
          "lru-mad",
          "LRU, weighted by the delay that a miss causes to all who wait for it (Atre 2020).",
          LruMad::new,
          SAMPLE);

  // The policy remembers this many names that are not stored, and some more for each entry.
  private static final int MIN_ABSENT = 4096;
  private static final int ABSENT_PER_ENTRY = 2;

  /** Stands in for a fetch time that is unknown or zero, so that recency still counts. */
  private static final long MIN_FETCH_NANOS = 1000;

  private final EvictionContext context;
  private final int sample;
  private final long seed;
  private final Map<Long, History> absent = new LinkedHashMap<>(16, 0.75f, /* accessOrder= */ true);
  private final List<History> held = new ArrayList<>();
  private int[] placeOfSlot = {};
  private int chosen = NONE;

  private LruMad(EvictionContext context) {
    this.context = context;
    this.sample = context.get(SAMPLE);
    this.seed = context.random().nextLong();
  }

  @Override
  public void onMiss(Name name, boolean isAggregated) {
    absent.computeIfAbsent(name.fingerprint(seed), History::new).add(context.now(), isAggregated);
    forgetOldest();
  }

  @Override
  public void onInsert(int slot, Name name) {
    long key = name.fingerprint(seed);
    History history = absent.remove(key);
    if (history == null) {
      history = new History(key);
      history.add(context.now(), false);
    }
    history.slot = slot;
    placeOfSlot = SlotArrays.fit(placeOfSlot, slot, context.capacity());
    placeOfSlot[slot] = held.size();
    held.add(history);
    setFetchTime(history);
  }

  /** A stale entry is fetched again after misses, which were noted as those of an absent name. */
  @Override
  public void onRefresh(int slot) {
    History history = held.get(placeOfSlot[slot]);
    History misses = absent.remove(history.key);
    if (misses != null) {
      history.append(misses);
    }
    setFetchTime(history);
  }

  @Override
  public void onAccess(int slot) {
    held.get(placeOfSlot[slot]).add(context.now(), false);
    chosen = NONE;
  }

  @Override
  public void onRemove(int slot, boolean evicted) {
    int place = placeOfSlot[slot];
    History history = held.get(place);
    History last = held.get(held.size() - 1);
    held.set(place, last);
    placeOfSlot[last.slot] = place;
    held.remove(held.size() - 1);
    absent.merge(history.key, history, (misses, earlier) -> earlier.append(misses));
    forgetOldest();
    chosen = NONE;
  }

  @Override
  public int victim() {
    if (chosen == NONE) {
      double lowest = Double.POSITIVE_INFINITY;
      for (int i = 0; i < Math.min(sample, held.size()); i++) {
        History each = held.get(held.size() <= sample ? i : context.random().nextInt(held.size()));
        double rank = each.delay / each.windows / (context.now() - each.lastRequest + 1);
        if (rank < lowest) {
          lowest = rank;
          chosen = each.slot;
        }
      }
    }
    return chosen;
  }

  private void setFetchTime(History history) {
    history.setFetchTime(Math.max(MIN_FETCH_NANOS, Math.round(context.cost(history.slot) * 1e6)));
    chosen = NONE;
  }

  private void forgetOldest() {
    while (absent.size() > MIN_ABSENT + (long) ABSENT_PER_ENTRY * held.size()) {
      absent.remove(absent.keySet().iterator().next());
    }
  }

  /** One name's requests. Times are in nanoseconds. */
  private static final class History {
    final long key;
    int slot;
    long windows;
    long lastRequest;

    /** The aggregate delay of all windows together. */
    double delay;

    /** This is 0 until the name is first stored. Until then the PIT tells where windows end. */
    private long fetchTime;

    /** The requests that came before that, whose fetch time is still missing from the delay. */
    private long unpriced;

    private long windowStart;

    History(long key) {
      this.key = key;
    }

    void add(long now, boolean isAggregated) {
      if (windows == 0 || (fetchTime == 0 ? !isAggregated : now - windowStart >= fetchTime)) {
        windows++;
        windowStart = now;
      }
      delay += fetchTime - (now - windowStart);
      unpriced += fetchTime == 0 ? 1 : 0;
      lastRequest = now;
    }

    void setFetchTime(long nanos) {
      fetchTime = nanos;
      delay = Math.max((double) nanos, delay + (double) unpriced * nanos);
      unpriced = 0;
    }

    @CanIgnoreReturnValue
    History append(History later) {
      windows += later.windows;
      delay += later.delay;
      unpriced += later.unpriced;
      windowStart = later.windowStart;
      lastRequest = later.lastRequest;
      return this;
    }
  }
}
