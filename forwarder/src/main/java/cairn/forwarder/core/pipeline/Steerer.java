package cairn.forwarder.core.pipeline;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Route;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.Leg;
import cairn.forwarder.core.table.OutRecord;
import cairn.forwarder.core.table.Pit;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.core.table.PitSweep;
import cairn.forwarder.core.table.Suppression;
import cairn.forwarder.domain.DomainAgent;
import cairn.forwarder.domain.OriginTable;
import cairn.forwarder.domain.SteeringRelay;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.LinkHeaders;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.packet.Steering;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import org.jspecify.annotations.Nullable;

/**
 * Sends Interests to a cache or to the egress. State stays at the ends of each leg, and whatever
 * goes wrong on one ends in the Interest going by the FIB from where it entered the domain.
 */
final class Steerer {
  private final ForwarderContext tables;
  private final Pit pit;
  private final Counters counters;
  private final Downstream downstream;
  private final FibForwarding byFib;
  private final PitSweep sweep;
  private @Nullable DomainAgent member;
  private long doubtedUntil;

  Steerer(ForwarderContext tables, Downstream downstream, FibForwarding byFib) {
    this.tables = tables;
    this.pit = tables.pit();
    this.counters = tables.counters();
    this.downstream = downstream;
    this.byFib = byFib;
    this.sweep = new PitSweep(pit, tables.clock(), this::fallBackIfDoubted);
  }

  void setMember(@Nullable DomainAgent value) {
    member = value;
  }

  /** Sends a request that missed the way its strategy chose, as far as that is possible. */
  void follow(Route route, InRecord request) {
    Steering arrivedBy = request.steering();
    boolean wantsFib = route.cache() == Network.NONE && route.way() == null;
    if (member == null) {
      byFib.forward(request);
      return;
    }
    if (wantsFib && arrivedBy == null) {
      forwardOnPath(request);
      return;
    }
    SteeringRelay relay = member.relay();
    boolean asksCache =
        (arrivedBy == null || arrivedBy.kind() == Steering.Kind.TO_CACHE)
            && route.cache() != relay.self()
            && relay.isLive(route.cache());
    int egress = egressFor(member, request);
    if (asksCache && (egress != Network.NONE || (isOrphaned(request) && maySteer(request)))) {
      await(relay, request, arrivedBy == null ? Leg.CACHE : Leg.PEER, route.cache());
    } else if (egress == Network.NONE) {
      fallBack(request, request.interest());
    } else if (egress == relay.self()) {
      byFib.forward(request);
    } else if (arrivedBy == null
        || route.way() == null
        || route.way() == Route.Return.THROUGH_HERE) {
      await(relay, request, Leg.EGRESS, egress);
    } else {
      boolean wantsCopy =
          route.way() == Route.Return.DIRECT_WITH_COPY
              && pit.add(pit.find(request.interest(), Leg.COPY), request, Leg.COPY) != null;
      counters.count(Counter.OUT_INTERESTS);
      relay.pass(
          request.interest(),
          request.onwardHeaders(),
          relay.header(
              Steering.Kind.TO_EGRESS,
              egress,
              arrivedBy.replyTo(),
              wantsCopy ? relay.self() : Steering.NOBODY));
    }
  }

  /** Whether the name no longer leaves the domain here, as its sender thought it did. */
  boolean hasLeft(OriginTable origins, Name name) {
    int self = downstream.self();
    Network.Origin origin = origins.originOf(name, self);
    return origin != null && origin.router() != self && !hasOwnRoute(origins, origin, name);
  }

  /** Passes on an Interest that is steered to another router. */
  void passOn(SteeringRelay relay, Interest interest, LinkHeaders headers, Steering steering) {
    int hopLimit = interest.hopLimit();
    if (hopLimit > 1) {
      interest.decrementHopLimit();
    }
    if (hopLimit == 0 || hopLimit == 1 || !relay.pass(interest, headers, steering)) {
      downstream.nackSteered(interest, steering, NackReason.NO_ROUTE);
    }
  }

  /** Gives up on a steered leg. */
  void fallBack(PitEntry entry) {
    pit.abandon(entry);
    for (InRecord request = entry.firstIn(); request != null; ) {
      InRecord following = request.next();
      if (request.isWaiting(tables.clock().now())) {
        counters.count(Counter.STEERING_FALLBACKS);
        // The egress may remember the old nonce, and would take it for a loop.
        fallBack(request, request.interest().withNonce(tables.random().nextInt()));
      }
      request = following;
    }
  }

  /** Ends a steered leg with the Nack of its producer. */
  void refuse(PitEntry entry, int reason) {
    pit.abandon(entry);
    for (InRecord request = entry.firstIn(); request != null; request = request.next()) {
      if (request.isWaiting(tables.clock().now())) {
        downstream.passNack(request, reason);
      }
    }
  }

  /** Gives up on all that has been steered so far. */
  void fallBackAll() {
    doubtedUntil = tables.clock().now();
    sweep.startBy(doubtedUntil);
  }

  private void fallBackIfDoubted(PitEntry entry) {
    OutRecord sent = entry.firstOut();
    boolean isSteered = entry.leg() != Leg.FIB && entry.leg() != Leg.COPY;
    if (isSteered && sent != null && sent.sentAt() <= doubtedUntil) {
      fallBack(entry);
    }
  }

  private void fallBack(InRecord request, Interest onward) {
    if (request.steering() == null) {
      request.sendOnAs(onward);
      forwardOnPath(request);
    } else {
      downstream.nack(request, NackReason.NO_ROUTE);
    }
  }

  /** Steers a request and waits here for the answer, unless one is already awaited. */
  private void await(SteeringRelay relay, InRecord request, Leg leg, int target) {
    Interest interest = request.interest();
    long now = tables.clock().now();
    PitEntry found = pit.find(interest, leg);
    boolean joins = found != null && Aggregation.joins(found, request, Suppression.USUAL, now);
    PitEntry entry = pit.add(found, request, leg);
    if (entry == null) {
      downstream.nack(request, NackReason.CONGESTION);
    } else if (joins) {
      counters.add(Counter.AGGREGATED, request.isPrefetch() ? 0 : 1);
    } else {
      entry.recordSent(requireNonNull(relay.faceTowards(target)), interest, now);
      counters.count(Counter.OUT_INTERESTS);
      Steering.Kind kind =
          switch (leg) {
            case CACHE -> Steering.Kind.TO_CACHE;
            case PEER -> Steering.Kind.TO_PEER;
            default -> Steering.Kind.TO_EGRESS;
          };
      relay.pass(
          interest,
          request.onwardHeaders(),
          relay.header(kind, target, relay.self(), Steering.NOBODY));
    }
  }

  /** Forwards by the FIB, or searches the domain's stores if the name's producer has gone. */
  private void forwardOnPath(InRecord request) {
    if (member != null && isOrphaned(request) && !request.isPrefetch() && !hasOwnWay(request)) {
      byFib.forwardToAll(request, member.relay().spanningTreeFaces());
    } else {
      byFib.forward(request);
    }
  }

  /** Whether the request has no route because its producer has gone, so only a store can answer. */
  private boolean isOrphaned(InRecord request) {
    return member != null
        && member.origins().isOrphaned(request.interest())
        && byFib.nextHops(request.interest()).isEmpty();
  }

  /**
   * The live router where the name leaves the domain for the request's ingress, or none if the
   * request is not to be steered there.
   */
  private int egressFor(DomainAgent domain, InRecord request) {
    Name name = request.interest().name();
    OriginTable origins = domain.origins();
    Steering arrivedBy = request.steering();
    Network.Origin origin =
        origins.originOf(name, arrivedBy == null ? domain.relay().self() : arrivedBy.replyTo());
    if (origin == null
        || !maySteer(request)
        || (arrivedBy == null
            && (hasOwnRoute(origins, origin, name) || isFromItsOrigin(request, origin)))) {
      return Network.NONE;
    }
    return domain.relay().isLive(origin.router()) && !origins.isOrphaned(request.interest())
        ? origin.router()
        : Network.NONE;
  }

  private boolean hasOwnRoute(OriginTable origins, Network.Origin origin, Name name) {
    return tables.fib().matchLength(name) > origin.prefix().size() || origins.hasOwnRoute(origin);
  }

  /** A cache would send it back to the very face that asked. */
  private boolean isFromItsOrigin(InRecord request, Network.Origin origin) {
    return origin.router() == downstream.self()
        && tables.fib().lookup(request.interest().name()).stream()
            .anyMatch(hop -> hop.face().equals(request.face()));
  }

  private boolean maySteer(InRecord request) {
    return request.interest().forwardingHint().isEmpty() && !hasOwnWay(request);
  }

  /** Whether the request chooses its own face, is multicast, or must stay near this router. */
  private boolean hasOwnWay(InRecord request) {
    Interest interest = request.interest();
    return request.headers().nextHopFaceId != 0
        || tables.rules().strategyFor(interest.name()).isMulticast()
        || interest.hopLimit() == 0
        || Scopes.LOCALHOP.isPrefixOf(interest.name());
  }
}
