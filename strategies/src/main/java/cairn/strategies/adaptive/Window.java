package cairn.strategies.adaptive;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.strategies.messages.MessageReader;
import com.google.common.math.IntMath;
import com.google.common.primitives.Ints;
import java.util.Arrays;

/**
 * The room that the plan leaves free, as an egress uses it. Each unplanned object that enters the
 * domain here is left at one router on its way to the consumer, and later requests are sent there.
 * So a first request makes no detour, and a second finds the copy from anywhere.
 */
final class Window {
  static final int MAX_ENTRIES = 1 << 17;

  /** A copy that is no more than this farther than the origin is still used. */
  private static final long TRIFLE_NANOS = 1_000_000;

  /** An object may lie in any of so many cells, where it takes the place of the stalest. */
  private static final int WAYS = 8;

  private final Domain domain;

  // By router: the packets free, how often admissions have filled them, and the latest one.
  private final int[] room;
  private final double[] turnover;
  private final long[] admittedAt;
  private long admissions = 1;

  // By cell, in arrays, as an object for each would keep the collector busy.
  private int[] keys = {};
  private int[] holders = {};

  /** The farthest packet admitted, counted from 1, and a bit for it and each of the 63 before. */
  private int[] farthest = {};

  private long[] admitted = {};

  /** The holder's turnover when the object was last asked for. One more turn evicts it. */
  private double[] usedAt = {};

  Window(Domain domain) {
    this.domain = domain;
    room = new int[domain.network().size()];
    turnover = new double[room.length];
    admittedAt = new long[room.length];
    resize(new byte[0]);
  }

  /** Takes each router's free room from a plan's note. With no note, all room is free. */
  void resize(byte[] note) {
    MessageReader in = new MessageReader(note);
    Arrays.setAll(
        room,
        at ->
            note.length == 0 ? domain.network().capacity(at) : in.number(0, Network.MAX_CAPACITY));
  }

  /** The router that should have the object's nth packet, if worth asking and not yet passed. */
  int holderOf(long key, int nth, int ingress, Network.Origin origin) {
    int cell = cellOf(key);
    if (!hasSeen(cell, key, nth) || !isHeld(cell)) {
      return Network.NONE;
    }
    int holder = holders[cell];
    usedAt[cell] = turnover[holder];
    long detour = domain.paths().delayNanos(domain.self(), holder) - origin.delay().toNanos();
    return detour > TRIFLE_NANOS || Ints.contains(pathFrom(ingress), holder)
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

  /** The router that is to store a packet on its way to that ingress, if any has room. */
  int admit(long key, int nth, int ingress, Network.Origin origin) {
    int cell = cellOf(key);
    if (keys[cell] != key || !isHeld(cell)) {
      int router = longestIdle(pathFrom(ingress), origin.delay().toNanos() / 2);
      router = router == Network.NONE ? longestIdle(pathFrom(ingress), Long.MAX_VALUE) : router;
      if (router == Network.NONE) {
        return router;
      }
      keys[cell] = (int) key;
      holders[cell] = router;
      farthest[cell] = 0;
      admitted[cell] = 0;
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

  /** The key's cell, or the one that it would take. Only an egress ever makes them. */
  private int cellOf(long key) {
    if (keys.length == 0) {
      long wanted = 1024 + 2 * HashedWindow.packetsIn(domain.network());
      keys = new int[IntMath.ceilingPowerOfTwo((int) Math.min(2L * MAX_ENTRIES, wanted))];
      holders = new int[keys.length];
      farthest = new int[keys.length];
      admitted = new long[keys.length];
      usedAt = new double[keys.length];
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

  private boolean isHeld(int cell) {
    return turnsSince(cell) < 1 && domain.isLive(holders[cell]);
  }

  /** Routers within that delay take turns in proportion to their room. */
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
