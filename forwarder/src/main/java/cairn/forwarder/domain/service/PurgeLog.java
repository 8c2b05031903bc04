package cairn.forwarder.domain.service;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.packet.Name;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The purges that a router knows of: the latest one of each prefix, with its time. The times only
 * put purges in order and tell them apart. They are never compared with the age of content, so the
 * routers' clocks need not agree.
 *
 * <p>When the log is full it forgets its oldest purge, whose time becomes the <em>horizon</em>. A
 * router that has never had the purge at another router's horizon cannot know what it has missed.
 */
final class PurgeLog {
  static final int MAX_PURGES = 4096;

  /** One purge. Its time is in milliseconds since 1970. */
  record Purge(Name prefix, long time) {}

  private final Map<Name, Purge> byPrefix = new HashMap<>();
  private final NavigableSet<Purge> byTime =
      new TreeSet<>(Comparator.comparingLong(Purge::time).thenComparing(Purge::prefix));
  private long horizon;

  /** A time for a new purge that is later than all known ones, even if the clock is behind. */
  long nextTime(long wallMillis) {
    return Math.max(wallMillis, 1 + (byTime.isEmpty() ? horizon : byTime.last().time()));
  }

  /** Whether the log has this purge or a later one of its prefix, or has forgotten it. */
  boolean covers(Purge purge) {
    Purge known = byPrefix.get(purge.prefix());
    return purge.time() <= (known == null ? horizon : known.time());
  }

  /** Adds a purge, and returns false if the log covers it already. */
  @CanIgnoreReturnValue
  boolean add(Purge purge) {
    if (covers(purge)) {
      return false;
    }
    Purge earlier = byPrefix.put(purge.prefix(), purge);
    if (earlier != null) {
      byTime.remove(earlier);
    }
    byTime.add(purge);
    if (byTime.size() > MAX_PURGES) {
      forgetUpTo(byTime.first().time());
    }
    return true;
  }

  long horizon() {
    return horizon;
  }

  /** Whether a log with that horizon has forgotten a purge that this one has never had. */
  boolean isBehind(long otherHorizon) {
    Purge first = byTime.ceiling(new Purge(Name.ROOT, otherHorizon));
    return otherHorizon > horizon && (first == null || first.time() != otherHorizon);
  }

  void forgetUpTo(long time) {
    horizon = Math.max(horizon, time);
    while (!byTime.isEmpty() && byTime.first().time() <= horizon) {
      byPrefix.remove(requireNonNull(byTime.pollFirst()).prefix());
    }
  }

  @Nullable Purge of(Name prefix) {
    return byPrefix.get(prefix);
  }

  List<Purge> newestFirst() {
    return List.copyOf(byTime.descendingSet());
  }
}
