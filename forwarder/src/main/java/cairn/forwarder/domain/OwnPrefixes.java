package cairn.forwarder.domain;

import cairn.forwarder.core.table.Rib;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.domain.LsaEntry.Served;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.PrefixMap;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.accounting.Limits;
import com.google.common.collect.Iterables;
import com.google.common.primitives.UnsignedLongs;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Keeps the prefixes in this router's advertisement in step with its RIB: those that are registered
 * and may be announced, and those that the network file pins here and that a route covers.
 */
final class OwnPrefixes {
  private static final long NANOS_BETWEEN_SAMPLES = TimeUnit.SECONDS.toNanos(1);

  private final Rib rib;
  private final OwnAdvertisement own;
  private final Counters counters;
  private final Limits limits;
  private final boolean isOnHosts;
  private final NavigableMap<Name, Duration> pins = new TreeMap<>();
  private final Set<Name> toReview = new LinkedHashSet<>();
  private final Set<Name> served = new HashSet<>();
  private final Set<Name> refused = new LinkedHashSet<>();
  private final PrefixMap<Measured> measured = new PrefixMap<>();
  private List<Name> announced = List.of();
  private boolean hasStarted;

  /** Each refused prefix gets one more try after a change, as some never fit. */
  private int retriesLeft;

  OwnPrefixes(
      DomainSettings settings, Rib rib, OwnAdvertisement own, Counters counters, Limits limits) {
    this.rib = rib;
    this.own = own;
    this.counters = counters;
    this.limits = limits;
    this.isOnHosts = settings.isOnHosts();
    for (Network.Origin origin : settings.network().origins()) {
      if (origin.router() == settings.self() && Served.isGlobal(origin.prefix())) {
        pins.put(origin.prefix(), origin.delay());
      }
    }
  }

  /** The routes of exactly this prefix that lead out of the domain, and work. */
  static Stream<RibRoute> exits(Rib rib, Name prefix) {
    return rib.routes(prefix).stream()
        .filter(
            route ->
                route.origin() != RibRoute.ORIGIN_DOMAIN
                    && route.face().router() == Network.NONE
                    && route.face().isUp());
  }

  /** Announces what is registered under these from now on. The limit may have changed too. */
  void announce(List<Name> prefixes) {
    retriesLeft = refused.size();
    if (hasStarted && prefixes.equals(announced)) {
      return;
    }
    hasStarted = true;
    announced = prefixes;
    served.addAll(own.prefixes());
    toReview.addAll(pins.keySet());
    toReview.addAll(own.prefixes());
    rib.entries().keySet().stream()
        .filter(prefix -> exits(rib, prefix).findAny().isPresent())
        .forEach(toReview::add);
  }

  void onRoutesChanged(Name prefix) {
    toReview.add(prefix);
    pins.tailMap(prefix, false).keySet().stream()
        .takeWhile(prefix::isPrefixOf)
        .forEach(toReview::add);
  }

  /** Takes the time that a producer took to answer. Returns whether a delay has changed. */
  boolean onAnswer(Name name, long roundTripNanos, long now) {
    Measured origin = measured.size() == 0 ? null : measured.longestMatch(name);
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

  /** Brings one prefix up to date; false if all are. */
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

  /** Whether the router serves its pinned prefixes and no others. */
  boolean areAsPinned() {
    return served.size() == pins.size() && pins.keySet().containsAll(served);
  }

  private void review(Name prefix) {
    boolean wasRefused = refused.remove(prefix);
    OptionalLong cost = costOf(prefix);
    if (cost.isEmpty()) {
      own.remove(prefix);
      measured.remove(prefix);
      served.remove(prefix);
    } else if ((served.contains(prefix) || hasRoom())
        && own.put(new Served(prefix, cost.getAsLong(), delayOf(prefix), isExternal(prefix)))) {
      served.add(prefix);
    } else {
      measured.remove(prefix);
      refused.add(prefix);
      if (!wasRefused) {
        counters.warn(
            Counter.PREFIXES_FULL,
            () -> "did not announce " + prefix + ": it is too long, or over limits.prefixes");
      }
    }
  }

  private boolean hasRoom() {
    return served.size() < limits.get(Limit.PREFIXES);
  }

  private OptionalLong costOf(Name prefix) {
    if (pins.containsKey(prefix)) {
      boolean isCovered =
          IntStream.rangeClosed(0, prefix.size())
              .anyMatch(length -> exits(rib, prefix.prefix(length)).findAny().isPresent());
      return isCovered ? OptionalLong.of(0) : OptionalLong.empty();
    }
    return Served.isGlobal(prefix) && announced.stream().anyMatch(wide -> wide.isPrefixOf(prefix))
        ? exits(rib, prefix)
            .mapToLong(route -> UnsignedLongs.min(route.cost(), Served.MAX_COST))
            .min()
        : OptionalLong.empty();
  }

  private boolean isExternal(Name prefix) {
    return !pins.containsKey(prefix)
        && exits(rib, prefix).allMatch(route -> route.origin() == RibRoute.ORIGIN_NLSR);
  }

  private Duration delayOf(Name prefix) {
    Duration given = pins.get(prefix);
    if (given != null && (!given.isZero() || !isOnHosts)) {
      return Duration.ZERO;
    }
    Measured origin = measured.get(prefix);
    if (origin == null) {
      origin =
          new Measured(
              prefix, own.get(prefix) instanceof Served said ? said.delay() : Duration.ZERO);
      measured.put(prefix, origin);
    }
    return origin.estimate.delay();
  }

  private static final class Measured {
    final Name prefix;
    final DelayEstimate estimate;
    long nextSampleAt;

    Measured(Name prefix, Duration earlier) {
      this.prefix = prefix;
      this.estimate = DelayEstimate.ofOrigin(earlier);
    }
  }
}
