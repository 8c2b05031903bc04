package cairn.forwarder.domain.linkstate;

import cairn.forwarder.core.table.Rib;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.domain.hello.DelayEstimate;
import cairn.forwarder.domain.linkstate.LsaEntry.Served;
import cairn.forwarder.domain.messaging.LocalRouter;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.PrefixMap;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.accounting.Limits;
import cairn.forwarder.util.time.Scheduler;
import com.google.common.collect.Iterables;
import com.google.common.primitives.UnsignedLongs;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Keeps the prefixes in this router's advertisement in step with its RIB: those that are registered
 * and may be announced, and those that the network file pins here and that a route covers.
 *
 * <p>A prefix that loses its last route stays in the advertisement for a while, marked as
 * withdrawn. That tells every router, also one that starts later, to look for its content in the
 * stores.
 */
public final class OwnPrefixes {
  private static final long NANOS_BETWEEN_SAMPLES = TimeUnit.SECONDS.toNanos(1);

  private static final long WITHDRAWN_NANOS = TimeUnit.HOURS.toNanos(2);

  private final Rib rib;
  private final Scheduler clock;
  private final OwnAdvertisement own;
  private final Counters counters;
  private final Limits limits;
  private final boolean measuresDelays;

  /** The prefixes that the network file pins to this router, with their delays. */
  private final NavigableMap<Name, Duration> pins = new TreeMap<>();

  private final Set<Name> toReview = new LinkedHashSet<>();
  private final Set<Name> served = new HashSet<>();

  /**
   * The served prefixes that the self-learning strategy found. They are not kept as withdrawn, so
   * that it can flood to find them again.
   */
  private final Set<Name> learnt = new HashSet<>();

  /** Prefixes under a pin that have a route here and are not announced. */
  private final NavigableSet<Name> unannounced = new TreeSet<>();

  /** The prefixes that are too long or too many to announce. */
  private final Set<Name> refused = new LinkedHashSet<>();

  private final PrefixMap<MeasuredOrigin> measured = new PrefixMap<>();
  private List<Name> announced = List.of();
  private boolean hasStarted;

  /** After a change each refused prefix is tried only once, because some will never fit. */
  private int retriesLeft;

  public OwnPrefixes(
      LocalRouter local,
      boolean measuresDelays,
      LinkStateDatabase database,
      Rib rib,
      Scheduler clock,
      Counters counters,
      Limits limits) {
    this.clock = clock;
    this.rib = rib;
    this.own = database.own;
    this.counters = counters;
    this.limits = limits;
    this.measuresDelays = measuresDelays;
    for (Network.Origin origin : local.network().origins()) {
      if (origin.router() == local.self() && Served.isGlobal(origin.prefix())) {
        pins.put(origin.prefix(), origin.delay());
      }
    }
  }

  /** The working routes of exactly this prefix that lead out of the domain. */
  public static Stream<RibRoute> exits(Rib rib, Name prefix) {
    return rib.routes(prefix).stream()
        .filter(
            route ->
                route.origin() != RibRoute.ORIGIN_DOMAIN
                    && route.face().router() == Network.NONE
                    && route.face().isUp());
  }

  /**
   * Sets the config's {@code announce}. It is called at each reload, which may also raise the
   * limit.
   */
  public void announce(List<Name> prefixes) {
    retriesLeft = refused.size();
    if (hasStarted && prefixes.equals(announced)) {
      return;
    }
    hasStarted = true;
    announced = prefixes;
    own.prefixes().stream()
        .filter(prefix -> own.get(prefix) instanceof Served)
        .forEach(served::add);
    toReview.addAll(pins.keySet());
    toReview.addAll(own.prefixes());
    rib.entries().keySet().stream()
        .filter(prefix -> exits(rib, prefix).findAny().isPresent())
        .forEach(toReview::add);
  }

  public void onRoutesChanged(Name prefix) {
    toReview.add(prefix);
    pins.tailMap(prefix, false).keySet().stream()
        .takeWhile(prefix::isPrefixOf)
        .forEach(toReview::add);
  }

  /** Takes over the prefixes of an advertisement from before this router restarted. */
  void inherit(Lsa earlier) {
    for (LsaEntry.OfPrefix entry : Iterables.filter(earlier.entries, LsaEntry.OfPrefix.class)) {
      if (own.get(entry.prefix()) == null) {
        withdraw(entry.prefix());
      }
    }
  }

  /**
   * Forgets the withdrawn prefixes that are too old or too many, and returns when to call again.
   */
  long forgetWithdrawn() {
    while (!own.withdrawnUntil.isEmpty()) {
      Map.Entry<Name, Long> oldest = own.withdrawnUntil.entrySet().iterator().next();
      if (oldest.getValue() > clock.now()
          && own.withdrawnUntil.size() <= limits.get(Limit.PREFIXES)
          && own.withdrawnBytes <= limits.get(Limit.REGISTRATIONS)) {
        return oldest.getValue();
      }
      forget(oldest.getKey());
    }
    return Long.MAX_VALUE;
  }

  /** Takes the time that a producer took to answer, and returns whether its delay has changed. */
  public boolean onAnswer(Name name, long roundTripNanos, long now) {
    MeasuredOrigin origin = measured.size() == 0 ? null : measured.longestMatch(name);
    if (origin == null || now < origin.nextSampleAt || !Served.isGlobal(name)) {
      return false;
    }
    boolean hasChanged = origin.estimate.add(roundTripNanos);
    origin.nextSampleAt = origin.estimate.isSettled() ? now + NANOS_BETWEEN_SAMPLES : now;
    if (hasChanged) {
      toReview.add(origin.prefix);
    }
    return hasChanged;
  }

  /** Brings one prefix up to date. Returns false if none was waiting. */
  boolean reviewOne() {
    if (toReview.isEmpty() && retriesLeft > 0 && !refused.isEmpty() && hasRoom()) {
      retriesLeft--;
      review(refused.iterator().next());
    } else if (toReview.isEmpty()) {
      return false;
    } else {
      review(Iterables.consumingIterable(toReview).iterator().next());
      retriesLeft = refused.size();
    }
    return true;
  }

  private void review(Name prefix) {
    boolean wasRefused = refused.remove(prefix);
    OptionalLong cost = costOf(prefix);
    if (cost.isEmpty()) {
      measured.remove(prefix);
      if (learnt.remove(prefix) || !isRemembered(prefix)) {
        forget(prefix);
      } else if (served.contains(prefix)) {
        withdraw(prefix);
      }
      served.remove(prefix);
    } else if ((served.contains(prefix) || hasRoom())
        && own.put(new Served(prefix, cost.getAsLong(), delayOf(prefix), isLastResort(prefix)))) {
      served.add(prefix);
      endWithdrawal(prefix);
      if (exits(rib, prefix)
          .allMatch(route -> route.origin() == RibRoute.ORIGIN_PREFIX_ANNOUNCEMENT)) {
        learnt.add(prefix);
      } else {
        learnt.remove(prefix);
      }
    } else {
      measured.remove(prefix);
      refused.add(prefix);
      if (!wasRefused) {
        counters.warn(
            Counter.PREFIXES_FULL,
            () -> "did not announce " + prefix + ": it is too long, or over limits.prefixes");
      }
    }
    noteUnannounced(prefix);
  }

  private void withdraw(Name prefix) {
    if (isRemembered(prefix) && own.put(new LsaEntry.Withdrawn(prefix))) {
      endWithdrawal(prefix);
      own.withdrawnUntil.put(prefix, clock.now() + WITHDRAWN_NANOS);
      own.withdrawnBytes += Rib.bytesFor(prefix);
    }
  }

  private void forget(Name prefix) {
    own.remove(prefix);
    endWithdrawal(prefix);
  }

  private void endWithdrawal(Name prefix) {
    if (own.withdrawnUntil.remove(prefix) != null) {
      own.withdrawnBytes -= Rib.bytesFor(prefix);
    }
  }

  /** A pinned prefix need not be remembered, as every router finds it in the network file. */
  private boolean isRemembered(Name prefix) {
    return !pins.containsKey(prefix) && mayAnnounce(prefix);
  }

  private boolean mayAnnounce(Name prefix) {
    return Served.isGlobal(prefix) && announced.stream().anyMatch(wide -> wide.isPrefixOf(prefix));
  }

  /** Other routers reach an unannounced route only through the pins that cover it. */
  private void noteUnannounced(Name prefix) {
    List<Name> covering =
        IntStream.range(0, pins.isEmpty() ? 0 : prefix.size())
            .mapToObj(prefix::prefix)
            .filter(pins::containsKey)
            .toList();
    boolean isUnannounced =
        !covering.isEmpty()
            && Served.isGlobal(prefix)
            && !served.contains(prefix)
            && exits(rib, prefix).findAny().isPresent();
    if (isUnannounced ? unannounced.add(prefix) : unannounced.remove(prefix)) {
      toReview.addAll(covering);
    }
  }

  private boolean isCovered(Name pin) {
    return IntStream.rangeClosed(0, pin.size())
        .anyMatch(length -> exits(rib, pin.prefix(length)).findAny().isPresent());
  }

  private boolean hasRoom() {
    return served.size() < limits.get(Limit.PREFIXES);
  }

  /** The cost to advertise, or none if the prefix is not to be advertised as served. */
  private OptionalLong costOf(Name prefix) {
    if (pins.containsKey(prefix)) {
      Name below = unannounced.higher(prefix);
      return isCovered(prefix) || (below != null && prefix.isPrefixOf(below))
          ? OptionalLong.of(0)
          : OptionalLong.empty();
    }
    return mayAnnounce(prefix)
        ? exits(rib, prefix)
            .mapToLong(route -> UnsignedLongs.min(route.cost(), Served.MAX_COST))
            .min()
        : OptionalLong.empty();
  }

  private boolean isLastResort(Name prefix) {
    return pins.containsKey(prefix)
        ? !isCovered(prefix)
        : exits(rib, prefix).allMatch(route -> route.origin() == RibRoute.ORIGIN_NLSR);
  }

  /** The delay to advertise, which is zero where the network file gives it. */
  private Duration delayOf(Name prefix) {
    Duration given = pins.get(prefix);
    if (given != null && (!given.isZero() || !measuresDelays)) {
      return Duration.ZERO;
    }
    MeasuredOrigin origin = measured.get(prefix);
    if (origin == null) {
      origin =
          new MeasuredOrigin(
              prefix, own.get(prefix) instanceof Served earlier ? earlier.delay() : Duration.ZERO);
      measured.put(prefix, origin);
    }
    return origin.estimate.delay();
  }

  /** A served prefix whose delay to the producer is being measured. */
  private static final class MeasuredOrigin {
    final Name prefix;
    final DelayEstimate estimate;
    long nextSampleAt;

    MeasuredOrigin(Name prefix, Duration earlier) {
      this.prefix = prefix;
      this.estimate = DelayEstimate.ofOrigin(earlier);
    }
  }
}
