package cairn.strategies.adaptive;

import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import com.google.common.math.IntMath;
import com.google.common.math.LongMath;
import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * An egress router's record of where unplanned objects are stored. The window is the room that the
 * plan leaves free in the domain's stores. When an unplanned object enters the domain here, the
 * egress picks one router on the Data's path to store it, and sends later requests there. So the
 * first request makes no detour, and the second finds the copy from any ingress.
 *
 * <p>The egress is not told of evictions. It estimates them from each router's turnover: the number
 * of times that the packets admitted there would have filled its free room.
 */
final class EgressWindow {
  static final int MAX_ENTRIES = 1 << 17;

  /** A copy is still used if it is at most this much farther away than the origin. */
  private static final long TOLERATED_DETOUR_NANOS = 1_000_000;

  /** The table is set-associative: an object takes the stalest of this many cells. */
  private static final int WAYS = 8;

  private final StrategyContext context;
  private final Domain domain;

  // For each router: its free room in packets, its turnover, and the serial number of its latest
  // admission.
  private final int[] room;
  private final double[] turnover;
  private final long[] admittedAt;
  private long admissions = 1;

  // The table's cells are parallel arrays, as an object for each would burden the garbage
  // collector.
  private int[] keys = {};
  private int[] holders = {};

  /**
   * The highest packet admitted, counted from 1. {@code admitted} has a bit for it and the 63
   * before it.
   */
  private int[] farthest = {};

  private long[] admitted = {};

  /**
   * The holder's turnover when the object was last requested. One turnover later it counts as
   * evicted.
   */
  private double[] usedAt = {};

  /** When the copy stops being fresh, in milliseconds on the router's clock. */
  private long[] staleAt = {};

  /** When the object's first packet was last requested, on the same clock. */
  private long[] seenAt = {};

  private final Reuses reuses = new Reuses();
  private long reportedAt;
  private double reportedUses;

  EgressWindow(StrategyContext context, Domain domain) {
    this.context = context;
    reportedAt = context.now();
    this.domain = domain;
    room = new int[domain.network().size()];
    turnover = new double[room.length];
    admittedAt = new long[room.length];
    resize(new byte[0]);
  }

  /**
   * Takes each router's free room from a plan's note. An empty note means that all room is free.
   */
  void resize(byte[] note) {
    MessageReader in = new MessageReader(note);
    Arrays.setAll(
        room,
        at ->
            note.length == 0 ? domain.network().capacity(at) : in.number(0, Network.MAX_CAPACITY));
  }

  /**
   * Writes the room in which the window's copies would pay the {@link Rent}, and the least rent at
   * which they would fit in a third of the stores. That least rent keeps the window and the path
   * caches from taking everything before the plan has filled its room.
   */
  void report(double rent, MessageWriter out) {
    long packets = HashedWindow.packetsIn(domain.network());
    double memory = Math.max(1000, 2.0 * packets);
    reuses.age(context.now() - reportedAt, StrictMath.exp((reportedUses - reuses.uses()) / memory));
    reportedAt = context.now();
    reportedUses = reuses.uses();
    DoubleUnaryOperator wantedAt = price -> reuses.choose(price, Reuses.NONE).packets();
    double own = Rent.raisedToFit(0, packets / 3, wantedAt);
    out.number((int) wantedAt.applyAsDouble(Math.max(own, rent))).rate(own);
  }

  /**
   * Returns the router that should hold the object's nth packet. Returns {@code Network.NONE} if
   * there is none, if it is farther than the origin, or if the request has already passed it.
   */
  int holderOf(long key, int nth, int ingress, Network.Origin origin, boolean mustBeFresh) {
    int cell = cellOf(key);
    reuses.addUse();
    if (!hasSeen(cell, key, nth) || (mustBeFresh && staleAt[cell] <= nowMillis())) {
      return Network.NONE;
    }
    if (nth == 1) {
      reuses.addRepeats(
          farthest[cell], nowMillis() - seenAt[cell], 2e-6 * origin.delay().toNanos());
      seenAt[cell] = nowMillis();
    }
    if (!isHeld(cell)) {
      return Network.NONE;
    }
    int holder = holders[cell];
    usedAt[cell] = turnover[holder];
    long detour = domain.paths().delayNanos(domain.self(), holder) - origin.delay().toNanos();
    return detour > TOLERATED_DETOUR_NANOS || Ints.contains(pathFrom(ingress), holder)
        ? Network.NONE
        : holder;
  }

  boolean hasSeen(long key, int nth) {
    return hasSeen(cellOf(key), key, nth);
  }

  private boolean hasSeen(int cell, long key, int nth) {
    int back = farthest[cell] - nth;
    return keys[cell] == key
        && back >= 0
        && (back >= Long.SIZE || (admitted[cell] >>> back & 1) == 1);
  }

  /**
   * Chooses the router that is to store the object's nth packet on its way to that ingress. Returns
   * {@code Network.NONE} if no router on the path has free room.
   */
  int admit(long key, int nth, int ingress, Network.Origin origin, Delivery delivery) {
    int cell = cellOf(key);
    boolean isStale = delivery.request().mustBeFresh() && staleAt[cell] <= nowMillis();
    if (keys[cell] != key || !isHeld(cell) || isStale) {
      int router = longestIdle(pathFrom(ingress), origin.delay().toNanos() / 2);
      router = router == Network.NONE ? longestIdle(pathFrom(ingress), Long.MAX_VALUE) : router;
      if (router == Network.NONE) {
        return router;
      }
      keys[cell] = (int) key;
      holders[cell] = router;
      farthest[cell] = 0;
      admitted[cell] = 0;
      seenAt[cell] = nowMillis();
      staleAt[cell] = LongMath.saturatedAdd(nowMillis(), delivery.freshness().toMillis());
    }
    int holder = holders[cell];
    if (!hasSeen(cell, key, nth)) {
      int ahead = Math.max(0, nth - farthest[cell]);
      farthest[cell] += ahead;
      admitted[cell] =
          (ahead < Long.SIZE ? admitted[cell] << ahead : 0) | 1L << (farthest[cell] - nth);
      turnover[holder] += 1.0 / Math.max(1, room[holder]);
      admittedAt[holder] = admissions++;
    }
    usedAt[cell] = turnover[holder];
    return holder;
  }

  /**
   * Returns the key's cell, or the cell that it would take. The table is allocated on first use, so
   * only an egress pays for it.
   */
  private int cellOf(long key) {
    if (keys.length == 0) {
      long wanted = 1024 + 2 * HashedWindow.packetsIn(domain.network());
      keys = new int[IntMath.ceilingPowerOfTwo((int) Math.min(2L * MAX_ENTRIES, wanted))];
      holders = new int[keys.length];
      farthest = new int[keys.length];
      admitted = new long[keys.length];
      usedAt = new double[keys.length];
      staleAt = new long[keys.length];
      seenAt = new long[keys.length];
    }
    int first = (int) key & (keys.length - WAYS);
    int stalest = first;
    for (int cell = first; cell < first + WAYS; cell++) {
      if (keys[cell] == key) {
        return cell;
      }
      stalest = turnsSince(cell) > turnsSince(stalest) ? cell : stalest;
    }
    return stalest;
  }

  private double turnsSince(int cell) {
    return farthest[cell] == 0 ? Double.POSITIVE_INFINITY : turnover[holders[cell]] - usedAt[cell];
  }

  private long nowMillis() {
    return context.now() / 1_000_000;
  }

  private boolean isHeld(int cell) {
    return turnsSince(cell) < 1 && domain.isLive(holders[cell]);
  }

  /**
   * Picks among the path's routers within that delay, which take turns in proportion to their room.
   */
  private int longestIdle(int[] path, long withinNanos) {
    int best = Network.NONE;
    double longest = 0;
    for (int router : path) {
      double idle = (double) (admissions - admittedAt[router]) * room[router];
      if (idle > longest && domain.paths().delayNanos(domain.self(), router) <= withinNanos) {
        longest = idle;
        best = router;
      }
    }
    return best;
  }

  private int[] pathFrom(int ingress) {
    ShortestPaths paths = domain.paths();
    return paths.path(
        paths.isReachable(ingress, domain.self()) ? ingress : domain.self(), domain.self());
  }
}
