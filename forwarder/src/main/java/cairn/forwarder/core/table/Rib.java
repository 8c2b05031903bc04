package cairn.forwarder.core.table;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.accounting.Limits;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Routing Information Base, which holds routes as they were registered. The {@link Fib} derives
 * its next hops from them.
 *
 * <p>When many routes go at once, because they expire or their face closes, they are removed in
 * slices. The FIB stops using a closed face immediately.
 */
public final class Rib {
  private record Expiry(Name prefix, RibRoute route) {
    long at() {
      return route.expiresAt();
    }
  }

  private final Fib fib;
  private final Scheduler scheduler;
  private final Counters counters;
  private final Limits limits;

  private final PrefixesByFace prefixesByFace = new PrefixesByFace();

  /** Closed faces that still have routes or next hops, the latest first. */
  private final Deque<Face> closed = new ArrayDeque<>();

  private final TreeSet<Expiry> expiries =
      new TreeSet<>(
          Comparator.comparingLong(Expiry::at)
              .thenComparingLong(expiry -> expiry.route().face().id())
              .thenComparingLong(expiry -> expiry.route().origin())
              .thenComparing(Expiry::prefix));
  private final List<Consumer<Name>> listeners = new CopyOnWriteArrayList<>();
  private final SlicedTask removal;
  private final Alarm alarm;

  /** What each face's routes count towards {@link Limit#REGISTRATIONS}, if they do. */
  private final Map<Face, Long> bytesByFace = new HashMap<>();

  private long registeredBytes;
  private int size;

  public Rib(Fib fib, FaceTable faces, Scheduler scheduler, Counters counters, Limits limits) {
    this.fib = fib;
    this.scheduler = scheduler;
    this.counters = counters;
    this.limits = limits;
    this.removal = new SlicedTask(scheduler, () -> expireOne() || removeOneOfClosedFace());
    this.alarm = new Alarm(scheduler, removal::run);
    faces.addListener(
        (face, event) -> {
          if (event == FaceTable.Event.DESTROYED) {
            removeFace(face);
          }
        });
  }

  /**
   * Adds a route, or replaces the one with the same face and origin. Returns false if the face is
   * closed or the RIB is full.
   */
  @CanIgnoreReturnValue
  public boolean register(Name prefix, RibRoute route) {
    if (route.face().isClosed()) {
      return false;
    }
    Predicate<RibRoute> replaced =
        old -> old.face().equals(route.face()) && old.origin() == route.origin();
    Limit reached = limitReachedBy(prefix, route.face());
    if (reached != null && routes(prefix).stream().noneMatch(replaced)) {
      counters.warn(
          Counter.ROUTES_FULL,
          () ->
              "refused a route of "
                  + route.face()
                  + " for "
                  + prefix
                  + ": limits."
                  + Words.of(reached)
                  + " is reached");
      return false;
    }
    change(prefix, route.face(), replaced, route);
    return true;
  }

  /** The limit that one more route of this face would exceed, or null. */
  public @Nullable Limit limitReachedBy(Name prefix, Face face) {
    if (size >= limits.get(Limit.ROUTES)) {
      return Limit.ROUTES;
    }
    long held = bytesByFace.getOrDefault(face, 0L);
    return !isRationed(face)
            || limits.admits(Limit.REGISTRATIONS, registeredBytes, held, bytesFor(prefix))
        ? null
        : Limit.REGISTRATIONS;
  }

  /** Roughly the heap that a prefix takes in the RIB, the FIB and a domain's tables together. */
  public static long bytesFor(Name prefix) {
    return 1024 + 4L * prefix.byteSize() + (long) Long.BYTES * prefix.size();
  }

  /** Whether the face's peer came uninvited and is no operator, or was so when it got a route. */
  private boolean isRationed(Face face) {
    return (face.persistency() == Persistency.ON_DEMAND && !face.spec().isOperator())
        || bytesByFace.containsKey(face);
  }

  public void unregister(Name prefix, Face face, long origin) {
    change(prefix, face, old -> old.face().equals(face) && old.origin() == origin, null);
  }

  public List<RibRoute> routes(Name prefix) {
    return fib.routes(prefix);
  }

  /** A live view of the routes, sorted by prefix. */
  public NavigableMap<Name, List<RibRoute>> entries() {
    return fib.routes();
  }

  /** The prefixes at or under this one. The stream is lazy, and the RIB may change meanwhile. */
  public Stream<Name> prefixesUnder(Name prefix) {
    NavigableMap<Name, List<RibRoute>> entries = entries();
    return Stream.iterate(
        entries.ceilingKey(prefix),
        each -> each != null && prefix.isPrefixOf(each),
        entries::higherKey);
  }

  public boolean hasRoutes(Face face) {
    return prefixesByFace.anyOf(face) != null;
  }

  public int size() {
    return size;
  }

  /** The listener hears of each prefix whose routes have changed, after the change. */
  public void addListener(Consumer<Name> listener) {
    listeners.add(listener);
  }

  public void removeListener(Consumer<Name> listener) {
    listeners.remove(listener);
  }

  private void removeFace(Face face) {
    if (hasRoutes(face) || fib.anyManualChangeOf(face) != null) {
      fib.invalidateNextHops();
      closed.push(face);
      removal.run();
    }
  }

  private boolean removeOneOfClosedFace() {
    Face face = closed.peek();
    if (face == null) {
      return false;
    }
    Name routed = prefixesByFace.anyOf(face);
    Name manual = fib.anyManualChangeOf(face);
    if (routed != null) {
      change(routed, face, old -> old.face().equals(face), null);
    } else if (manual != null) {
      fib.remove(manual, face);
    } else {
      closed.pop();
    }
    return true;
  }

  private boolean expireOne() {
    if (expiries.isEmpty()) {
      return false;
    }
    Expiry first = expiries.first();
    if (first.at() > scheduler.now()) {
      alarm.ringBy(first.at());
      return false;
    }
    unregister(first.prefix(), first.route().face(), first.route().origin());
    return true;
  }

  /**
   * A new route takes the position of the one it replaces, because order decides between equal
   * costs.
   */
  private void change(
      Name prefix, Face face, Predicate<RibRoute> removed, @Nullable RibRoute added) {
    List<RibRoute> before = routes(prefix);
    List<RibRoute> after = new ArrayList<>(before.size() + 1);
    int place = before.size();
    for (RibRoute old : before) {
      if (removed.test(old)) {
        place = after.size();
        expiries.remove(new Expiry(prefix, old));
      } else {
        after.add(old);
      }
    }
    if (added != null) {
      after.add(place, added);
      if (added.expiresAt() != RibRoute.NEVER) {
        expiries.add(new Expiry(prefix, added));
        alarm.ringBy(added.expiresAt());
      }
    } else if (after.size() == before.size()) {
      return;
    }
    size += after.size() - before.size();
    if (isRationed(face)) {
      long more = (after.size() - before.size()) * bytesFor(prefix);
      registeredBytes += more;
      bytesByFace.merge(face, more, Long::sum);
      bytesByFace.remove(face, 0L);
    }
    prefixesByFace.set(face, prefix, after.stream().anyMatch(route -> route.face().equals(face)));
    fib.setRoutes(prefix, face, List.copyOf(after));
    if (!after.equals(before)) {
      listeners.forEach(listener -> listener.accept(prefix));
    }
  }
}
