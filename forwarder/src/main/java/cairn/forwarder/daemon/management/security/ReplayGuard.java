package cairn.forwarder.daemon.management.security;

import cairn.forwarder.packet.Name;
import com.google.common.collect.Iterables;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * Lets a signed command count once. A command must be newer than what its key had been obeyed for
 * when it arrived; those that wait for certificates together may finish in any order.
 */
final class ReplayGuard {
  /** How far the signer's clock may be from ours, as in NFD. */
  private static final long GRACE_MILLIS = 120_000;

  private static final int MAX_KEYS = 16_384;

  private final Map<Name, Long> latest = new LinkedHashMap<>();
  private final Set<Arrival> waiting = new HashSet<>();

  /** Stands for every key that is not remembered. */
  private long floor;

  /** A command that is being validated. */
  static final class Arrival {
    private final long signedAt;

    /** The keys that have overtaken it, each with whether it would have been in time before. */
    private final Map<Name, Boolean> overtaken = new HashMap<>();

    private Arrival(long signedAt) {
      this.signedAt = signedAt;
    }
  }

  /** What was signed before the start is refused, as an earlier run may have obeyed it. */
  ReplayGuard(long startMillis) {
    floor = startMillis - 1;
  }

  static boolean isRecent(long signedAt, long wallMillis) {
    return Math.abs(signedAt - wallMillis) <= GRACE_MILLIS;
  }

  Arrival arrive(long signedAt) {
    Arrival arrival = new Arrival(signedAt);
    waiting.add(arrival);
    return arrival;
  }

  void leave(Arrival arrival) {
    waiting.remove(arrival);
  }

  /** Whether a command that has left, signed by that key, is new. If so, it is new no more. */
  boolean spend(Arrival arrival, Name key) {
    long before = latest.getOrDefault(key, floor);
    if (!arrival.overtaken.getOrDefault(key, arrival.signedAt > before)) {
      return false;
    }
    for (Arrival other : waiting) {
      if (other.signedAt == arrival.signedAt) {
        other.overtaken.put(key, false);
      } else if (other.signedAt < arrival.signedAt) {
        other.overtaken.putIfAbsent(key, other.signedAt > before);
      }
    }
    latest.remove(key);
    latest.put(key, Math.max(before, arrival.signedAt));
    if (latest.size() > MAX_KEYS) {
      floor = Math.max(floor, Iterables.consumingIterable(latest.values()).iterator().next());
    }
    return true;
  }
}
