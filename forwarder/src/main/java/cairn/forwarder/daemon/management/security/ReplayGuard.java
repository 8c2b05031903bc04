package cairn.forwarder.daemon.management.security;

import cairn.forwarder.packet.Name;
import com.google.common.collect.Iterables;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * Refuses replayed commands by their timestamps. A command must be newer than the last one that had
 * been accepted from its key when it arrived. Commands that wait for certificates at the same time
 * may therefore finish in any order.
 */
final class ReplayGuard {
  /** How far the signer's clock may be from ours, as in NFD. */
  private static final long GRACE_MILLIS = 120_000;

  private static final int MAX_KEYS = 16_384;

  private final Map<Name, Long> latest = new LinkedHashMap<>();
  private final Set<Arrival> waiting = new HashSet<>();

  /** A command from a key that is not in {@link #latest} must be newer than this. */
  private long oldestAllowed;

  /** A command that is being validated. */
  static final class Arrival {
    private final long signedAt;

    /**
     * The keys that had a newer command accepted while this one waited. Each value says whether
     * this one was new for that key until then.
     */
    private final Map<Name, Boolean> overtaken = new HashMap<>();

    private Arrival(long signedAt) {
      this.signedAt = signedAt;
    }
  }

  /** Commands signed before the start are refused, because an earlier run may have obeyed them. */
  ReplayGuard(long startMillis) {
    oldestAllowed = startMillis - 1;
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

  /** Whether a validated command is new for its key. If so, its timestamp is recorded. */
  boolean accept(Arrival arrival, Name key) {
    long before = latest.getOrDefault(key, oldestAllowed);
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
      oldestAllowed =
          Math.max(oldestAllowed, Iterables.consumingIterable(latest.values()).iterator().next());
    }
    return true;
  }
}
