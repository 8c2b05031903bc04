package cairn.strategies.forwarding;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.caching.ForwardingContext;
import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.forwarding.ForwardingStrategy;
import cairn.forwarder.forwarding.Measurements;
import cairn.forwarder.forwarding.PendingInterest;
import cairn.forwarder.forwarding.PendingInterest.Attempt;
import cairn.forwarder.forwarding.Upstream;
import cairn.strategies.forwarding.UpstreamHealth.State;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The forwarding strategy {@code asf}, Adaptive SRTT-based Forwarding. It measures the smoothed
 * round-trip time (SRTT) of each next hop for each FIB entry, and sends Interests to the working
 * next hop with the lowest. Once in each probing interval it also sends an Interest to another next
 * hop, to keep that measurement current. It follows version 5 of NFD's strategy, which comes from
 * Lehman et al., "An experimental investigation of hyperbolic routing with a smart forwarding plane
 * in NDN", 2016.
 */
final class Asf implements ForwardingStrategy {
  private static final Parameter<Duration> PROBING_INTERVAL =
      Parameter.duration(
          "probing-interval",
          Duration.ofMinutes(1),
          "the time between probes for a prefix; at least 1s");
  private static final Parameter<Integer> MAX_TIMEOUTS =
      Parameter.integer(
          "max-timeouts",
          3,
          0,
          Integer.MAX_VALUE,
          "the timeouts in a row after which a next hop counts as failed");
  private static final Parameter<Duration> LIFETIME =
      Parameter.duration(
          "measurements-lifetime", Duration.ofMinutes(5), "how long unused measurements last");

  static final ForwardingType TYPE =
      ForwardingType.of(
              "asf",
              "uses the next hop that answers fastest, and probes the others",
              Asf::new,
              PROBING_INTERVAL,
              MAX_TIMEOUTS,
              LIFETIME)
          .withVersion(5)
          .withSuppression();

  private static final long FIRST_PROBE_WITHIN_NANOS = 5_000_000_000L;
  private static final Comparator<Ranked> BEST_FIRST =
      Comparator.comparing(Ranked::state)
          .thenComparingLong(Ranked::delay)
          .thenComparing(ranked -> ranked.upstream().cost(), Long::compareUnsigned)
          .thenComparingLong(ranked -> ranked.upstream().id());

  private record Ranked(Upstream upstream, State state, long delay) {}

  /** The measurements for one FIB entry. */
  private final class Namespace {
    final Map<Long, UpstreamHealth> byFace = new HashMap<>();
    long probeAt = context.now() + context.random().nextLong(FIRST_PROBE_WITHIN_NANOS);

    UpstreamHealth of(Upstream upstream) {
      UpstreamHealth health = byFace.get(upstream.id());
      if (health == null || hasLapsed(health)) {
        byFace.values().removeIf(this::hasLapsed);
        health = new UpstreamHealth(maxTimeouts, context.now());
        byFace.put(upstream.id(), health);
      }
      return health;
    }

    private boolean hasLapsed(UpstreamHealth health) {
      return context.now() - health.usedAt() >= lifetimeNanos;
    }
  }

  private final ForwardingContext context;
  private final long probingNanos;
  private final long lifetimeNanos;
  private final int maxTimeouts;
  private final Measurements<Namespace> namespaces;

  private Asf(ForwardingContext context) {
    this.context = context;
    probingNanos = context.get(PROBING_INTERVAL).toNanos();
    lifetimeNanos = context.get(LIFETIME).toNanos();
    maxTimeouts = context.get(MAX_TIMEOUTS);
    checkArgument(probingNanos >= 1_000_000_000, "probing-interval must be at least 1s");
    checkArgument(
        lifetimeNanos > probingNanos, "measurements-lifetime must be longer than probing-interval");
    namespaces = new Measurements<>(context::now, context.get(LIFETIME), Namespace::new);
  }

  @Override
  public void onInterest(PendingInterest interest) {
    Namespace known = namespaces.renew(interest.routePrefix());
    List<Ranked> ranking = rank(known, interest.upstreams());
    if (interest.isAwaited()) {
      resend(interest, known, ranking);
    } else if (ranking.isEmpty()) {
      interest.reject();
    } else {
      send(interest, known, ranking.get(0).upstream());
      if (ranking.size() > 1 && context.now() >= known.probeAt) {
        Upstream probed = chooseProbe(ranking.subList(1, ranking.size()));
        interest.probe(probed);
        known.of(probed).onSent(interest.name(), context.now());
        known.probeAt = context.now() + probingNanos;
      }
    }
  }

  private List<Ranked> rank(Namespace known, List<Upstream> upstreams) {
    List<Ranked> ranking = new ArrayList<>(upstreams.size());
    for (Upstream upstream : upstreams) {
      UpstreamHealth health = known.of(upstream);
      ranking.add(
          upstream.isReachable()
              ? new Ranked(upstream, health.state(context.now()), health.delay())
              : new Ranked(upstream, State.FAILED, Long.MAX_VALUE));
    }
    ranking.sort(BEST_FIRST);
    return ranking;
  }

  private void send(PendingInterest interest, Namespace known, Upstream upstream) {
    interest.send(upstream);
    known.of(upstream).onSent(interest.name(), context.now());
  }

  /**
   * Retransmits to the best next hop that is not being tried, or else to the one tried longest ago.
   */
  private void resend(PendingInterest interest, Namespace known, List<Ranked> ranking) {
    for (Ranked ranked : ranking) {
      Attempt attempt = interest.attempt(ranked.upstream());
      if (attempt != Attempt.AWAITED && attempt != Attempt.NACKED) {
        if (!interest.isSuppressed(ranked.upstream())) {
          send(interest, known, ranked.upstream());
        }
        return;
      }
    }
    interest.upstreams().stream()
        .min(Comparator.comparingLong(interest::sentAt))
        .filter(oldest -> !interest.isSuppressed(oldest))
        .ifPresent(interest::send);
  }

  /**
   * Picks the first unmeasured next hop. If all are measured, it draws one at random, with weight 1
   * for the worst, 2 for the next, and so on.
   */
  private Upstream chooseProbe(List<Ranked> others) {
    for (Ranked ranked : others) {
      if (ranked.state() == State.UNMEASURED) {
        return ranked.upstream();
      }
    }
    int count = others.size();
    long lot = context.random().nextLong(count * (count + 1L) / 2);
    int place = 0;
    while (lot >= count - place) {
      lot -= count - place;
      place++;
    }
    return others.get(place).upstream();
  }

  @Override
  public void onData(PendingInterest interest, Upstream from) {
    long now = context.now();
    healthOf(interest, from).onData(interest.dataName(), now - interest.sentAt(from), now);
  }

  @Override
  public void onLateData(PendingInterest interest, Upstream from) {
    onData(interest, from);
  }

  @Override
  public void onNack(PendingInterest interest, Upstream from) {
    healthOf(interest, from).onNack(interest.name(), context.now());
    interest.passNacks();
  }

  private UpstreamHealth healthOf(PendingInterest interest, Upstream upstream) {
    return namespaces.renew(interest.routePrefix()).of(upstream);
  }
}
