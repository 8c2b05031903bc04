package cairn.strategies.adaptive;

import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.strategies.adaptive.Kind.Role;
import cairn.strategies.demand.StoreCapacity;
import cairn.strategies.marking.MarkTable;
import com.google.common.math.IntMath;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The copies that a router keeps of Data that passes it. It remembers when it last saw each name,
 * stored or not, and so measures for each {@link Kind} how soon names are requested again. A copy
 * is kept for as long as such repeats pay the {@link Rent}. When that time is over, it stays until
 * its room is needed.
 */
final class PathCache {
  /** The most kinds that are measured separately. Any further ones are measured together. */
  private static final int MAX_KINDS = 64;

  private static final long OTHER_KINDS = 0;
  private static final int NAMES_PER_PACKET = 32;
  private static final int MAX_NAMES = 1 << 18;

  /**
   * Measurements fade over this many requests for each packet that the store can hold, but over no
   * fewer than {@link #LEAST_MEMORY}.
   */
  private static final double MEMORY_PER_PACKET = 10;

  private static final double LEAST_MEMORY = 500;

  private static final double FORGOTTEN_USES = 0.1;

  /** A kind is judged by what this many stores in a row could do for it. */
  private static final int STORES_ON_PATH = 2;

  /**
   * A copy is credited with only this share of the origin's delay, if the window or the plan would
   * otherwise have one.
   */
  private static final double ORIGIN_SHARE = 0.05;

  /**
   * A packet prefetched from the origin waits at least this long for its consumer, whose download
   * may stall.
   */
  private static final int PREFETCH_MILLIS = 2000;

  private static final byte UNUSED = -1;

  private record Copy(long expiry, Name name) {}

  private final StrategyContext context;
  private final Domain domain;
  private final Store store;
  private final MarkTable planned;
  private final int meanCapacity;
  private final List<Kind> kinds = new ArrayList<>();
  private final Kind all;
  private final Queue<Copy> copies = new PriorityQueue<>(Comparator.comparingLong(Copy::expiry));

  // A hash table whose cells each describe the latest use of a name. Times are in milliseconds.
  private final int[] tags;
  private final long[] usedAt;
  private final int[] keptFor;
  private final float[] savings;
  private final byte[] groups;

  /** The {@link Rent} that came with the latest plan. */
  double domainRent;

  private double keepingRent;
  private double meanDelayNanos;
  private int claimed;
  private int usesSinceChoice;

  PathCache(StrategyContext context, Domain domain, MarkTable planned) {
    this.context = context;
    this.domain = domain;
    this.planned = planned;
    store = context.store();
    meanCapacity = (int) (HashedWindow.packetsIn(domain.network()) / domain.network().size());
    int packets =
        Ints.constrainToRange(
            Math.max(store.capacity(), meanCapacity), 16, MAX_NAMES / NAMES_PER_PACKET);
    tags = new int[IntMath.ceilingPowerOfTwo(NAMES_PER_PACKET * packets)];
    usedAt = new long[tags.length];
    keptFor = new int[tags.length];
    savings = new float[tags.length];
    groups = new byte[tags.length];
    all = new Kind(OTHER_KINDS, false, context.now());
    onDomainChange();
  }

  void onDomainChange() {
    meanDelayNanos =
        1
            + IntStream.range(0, domain.network().size())
                .filter(at -> domain.paths().isReachable(domain.self(), at))
                .mapToLong(at -> domain.paths().delayNanos(domain.self(), at))
                .average()
                .orElse(0);
  }

  /**
   * The packets of room that these copies pay for, and that the plan is not to use. It changes in
   * steps of a tenth of the store, as each change makes the plan move copies.
   */
  int room() {
    int step = Math.max(1, StoreCapacity.inPackets(store) / 10);
    return claimed / step * step;
  }

  /**
   * A new kind starts on the path. If its names are segments, which are mostly downloads, or if the
   * window may have to be hashed, it starts with the plan instead, because the planner must see
   * objects to decide that.
   */
  Kind kindOf(Name name, Network.Origin origin) {
    long id = Kind.idOf(name, origin);
    Kind kind = find(id);
    if (kind == null && kinds.size() >= MAX_KINDS) {
      id = OTHER_KINDS;
      kind = find(id);
    }
    if (kind == null) {
      boolean startsOnPath =
          name.segment() < 0
              && HashedWindow.packetsIn(domain.network()) <= 2 * EgressWindow.MAX_ENTRIES;
      kind = new Kind(id, startsOnPath, context.now());
      kinds.add(kind);
    }
    return kind;
  }

  private @Nullable Kind find(long id) {
    for (Kind kind : kinds) {
      if (kind.id == id) {
        return kind;
      }
    }
    return null;
  }

  void onHit(Kind kind, Name name, Role role) {
    int cell = cellOf(name);
    use(kind, cell, role, true, nowMillis() - usedAt[cell]);
  }

  /** Notes Data that was fetched for a request, and returns whether a copy pays its rent. */
  boolean onFetched(Kind kind, Role role, Delivery delivery, Network.Origin origin) {
    int cell = cellOf(delivery.name());
    long gap = nowMillis() - (long) Math.ceil(delivery.fetchTime().toNanos() / 1e6) - usedAt[cell];
    double waited = fetchNanos(delivery, origin) / 1e6;
    boolean isRepeat = groups[cell] != UNUSED;
    if (isRepeat && gap < 0) {
      // The request waited for the same Data as the last one, so no copy could have served it.
      return keptFor[cell] > 0;
    }
    boolean isRefresh =
        delivery.request().mustBeFresh()
            && (store.contains(delivery.name()) || gap > delivery.freshness().toMillis());
    if (isRepeat && !isRefresh && waited >= 2e-6 * origin.delay().toNanos()) {
      kind.refetches += origin.delay().toNanos() / (origin.delay().toNanos() + meanDelayNanos);
    }
    savings[cell] =
        (float) (isRepeat && kind.isOnPath ? waited : Math.min(waited, usualSaving(origin)));
    use(kind, cell, role, !isRefresh, gap);
    return keptFor[cell] > 0;
  }

  /**
   * Notes a prefetched packet, which is kept for its consumer but does not count as a use. For a
   * planned kind its last use is forgotten, as prefetching hides what a copy would have saved.
   */
  void onPrefetched(Kind kind, Delivery delivery, Network.Origin origin) {
    int cell = cellOf(delivery.name());
    boolean isFromOrigin = fetchNanos(delivery, origin) / 2 >= origin.delay().toNanos();
    savings[cell] = (float) usualSaving(origin);
    groups[cell] = kind.isOnPath ? groups[cell] : UNUSED;
    usedAt[cell] = groups[cell] == UNUSED ? nowMillis() : usedAt[cell];
    keptFor[cell] =
        Ints.saturatedCast(nowMillis() - usedAt[cell] + (isFromOrigin ? PREFETCH_MILLIS : 0));
  }

  /**
   * The planner believes the origin's delay in the network file, so a fetch from the origin counts
   * as at least that long here too.
   */
  private static long fetchNanos(Delivery delivery, Network.Origin origin) {
    return Math.max(
        delivery.fetchTime().toNanos(), delivery.isFromOrigin() ? 2 * origin.delay().toNanos() : 0);
  }

  /** The round trip in milliseconds that a miss costs if the window or the plan has a copy. */
  private double usualSaving(Network.Origin origin) {
    long toEgress = Math.max(0, domain.paths().delayNanos(domain.self(), origin.router()));
    return 2e-6 * (toEgress + ORIGIN_SHARE * origin.delay().toNanos());
  }

  private void use(Kind kind, int cell, Role role, boolean takesCopy, long gap) {
    boolean isRepeat = groups[cell] != UNUSED;
    if (isRepeat && takesCopy) {
      kind.groups[groups[cell]].addRepeats(1, gap, savings[cell]);
      all.groups[groups[cell]].addRepeats(1, gap, savings[cell]);
    }
    int group = role.group + (isRepeat ? 1 : 0);
    kind.groups[group].addUse();
    all.groups[group].addUse();
    if (++usesSinceChoice >= Ints.constrainToRange(store.capacity() / 4, 32, 256)) {
      chooseTimes();
    }
    usedAt[cell] = nowMillis();
    groups[cell] = (byte) group;
    keptFor[cell] = (int) kind.keepMillis[group];
  }

  /** Returns the name's cell, which it takes over from any other name. */
  private int cellOf(Name name) {
    long hash = name.fingerprint(0);
    int cell = (int) hash & (tags.length - 1);
    if (tags[cell] != (int) (hash >>> Integer.SIZE)) {
      tags[cell] = (int) (hash >>> Integer.SIZE);
      groups[cell] = UNUSED;
      savings[cell] = 0;
    }
    return cell;
  }

  /**
   * Tracks a packet that has just been stored, so that {@link #makeRoom} can drop it when its time
   * is over. If too many are tracked, the one that expires first is left to the eviction policy.
   */
  void add(Name name) {
    copies.add(new Copy(expiryOf(name), name));
    if (copies.size() > tags.length / 8) {
      copies.remove();
    }
  }

  boolean hasSpareRoom() {
    return store.size() < StoreCapacity.inPackets(store);
  }

  /** If the store is full, drops a copy whose time is over, so that no better one is evicted. */
  void makeRoom() {
    while (!copies.isEmpty() && copies.element().expiry <= nowMillis() && !hasSpareRoom()) {
      Name name = copies.remove().name;
      if (expiryOf(name) > nowMillis()) {
        add(name);
      } else if (!planned.includes(name)) {
        store.drop(name);
      }
    }
  }

  private long expiryOf(Name name) {
    long hash = name.fingerprint(0);
    int cell = (int) hash & (tags.length - 1);
    return tags[cell] == (int) (hash >>> Integer.SIZE) ? usedAt[cell] + keptFor[cell] : 0;
  }

  private void chooseTimes() {
    int capacity = StoreCapacity.inPackets(store);
    double memory = Math.max(LEAST_MEMORY, MEMORY_PER_PACKET * capacity);
    double kept = StrictMath.exp(-usesSinceChoice / memory);

    usesSinceChoice = 0;
    all.age(context.now(), kept);
    // A byte limit makes the network's capacities meaningless. The table must remember far more
    // names than are kept, or it would see no repeat missed.
    long usual = capacity < store.capacity() ? capacity : Math.max(capacity, meanCapacity);
    for (Kind kind : kinds) {
      kind.age(context.now(), kept);
      if (kind.isJudgedHere) {
        kind.judge(Math.min(tags.length / 16, STORES_ON_PATH * usual), memory);
      }
    }
    kinds.removeIf(kind -> kind.uses() < FORGOTTEN_USES);
    double least = Math.max(domainRent, keepingRent / Rent.STEP / Rent.STEP);
    keepingRent = Rent.raisedToFit(least, capacity, this::chooseAt);
  }

  /**
   * Returns the average room that copies take at this rent. Kinds that have no plan to fall back on
   * also claim room for their peaks, which exceed their average by about its square root.
   */
  private double chooseAt(double rent) {
    double average = 0;
    double unplanned = 0;
    for (Kind kind : kinds) {
      double packets = kind.choose(rent, all);
      average += packets;
      unplanned += kind.isOnPath ? packets : 0;
    }
    claimed = (int) Math.round(average + Math.sqrt(unplanned));
    return average;
  }

  private long nowMillis() {
    return context.now() / 1_000_000;
  }
}
