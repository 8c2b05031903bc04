package cairn.forwarder.domain.steering;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Route;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.core.pipeline.Aggregation;
import cairn.forwarder.core.pipeline.FibForwarding;
import cairn.forwarder.core.pipeline.Forwarder;
import cairn.forwarder.core.pipeline.ForwarderContext;
import cairn.forwarder.core.pipeline.Responder;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.Pit;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.core.table.PitEntry.Kind;
import cairn.forwarder.core.table.Suppression;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import com.google.common.collect.Sets;
import java.util.Set;

/**
 * Sends a Content Store miss where its caching strategy chose: to another router's cache, to the
 * egress, or by the FIB. When the choice cannot be followed, the ingress uses the FIB, and a cache
 * Nacks the request so that the ingress does.
 */
final class Steerer {
  /** The kinds of PIT entry that wait for the answer to a steered Interest. */
  static final Set<Kind> STEERED = Sets.immutableEnumSet(Kind.CACHE, Kind.SEARCH, Kind.EGRESS);

  private final ForwarderContext context;
  private final Pit pit;
  private final Counters counters;
  private final Responder responder;
  private final FibForwarding fibForwarding;
  private final SteeringRelay relay;
  private final Origins origins;
  private final StoreSearches searches;

  Steerer(Forwarder forwarder, SteeringRelay relay, Origins origins, StoreSearches searches) {
    this.context = forwarder.context();
    this.pit = context.pit();
    this.counters = context.counters();
    this.responder = forwarder.responder();
    this.fibForwarding = forwarder.fibForwarding();
    this.relay = relay;
    this.origins = origins;
    this.searches = searches;
  }

  /**
   * Sends a miss on by its route. If the route begins with a search of other stores, the request
   * waits for that, and comes here again with the rest of the route if all of them miss. A request
   * that is itself another router's search goes no further, so it is Nacked.
   */
  void steer(InRecord request, Route route) {
    Route afterSearch = route.afterSearch();
    if (request.isSearch()) {
      responder.onOutgoingNack(request, NackReason.NO_ROUTE);
    } else if (afterSearch == null) {
      follow(request, route);
    } else if (!maySteer(request) || !searches.search(request, route.searched(), afterSearch)) {
      steer(request, afterSearch);
    }
  }

  /** Asks the route's cache if it can be used, and otherwise makes for the producer. */
  private void follow(InRecord request, Route route) {
    Steering arrivedBy = request.steering();
    if (arrivedBy == null && route.cache() == Network.NONE && route.way() == null) {
      forwardUnsteered(request);
      return;
    }
    boolean asksCache = route.cache() != relay.self() && relay.isLive(route.cache());
    if (asksCache && request.steps() >= route.maxSteps()) {
      counters.count(Counter.STEERING_CUT_SHORT);
      asksCache = false;
    }
    int egress = egressFor(request);
    if (asksCache && (egress != Network.NONE || (isOrphaned(request) && maySteer(request)))) {
      sendAndWait(request, Kind.CACHE, route.cache());
    } else if (egress == Network.NONE && arrivedBy == null) {
      forwardUnsteered(request);
    } else if (egress == Network.NONE) {
      responder.onOutgoingNack(request, NackReason.NO_ROUTE);
    } else if (egress == relay.self()) {
      fibForwarding.forward(request);
    } else if (arrivedBy == null
        || route.way() == null
        || route.way() == Route.Return.THROUGH_HERE) {
      sendAndWait(request, Kind.EGRESS, egress);
    } else {
      handOver(request, egress, arrivedBy.replyTo(), route.way() == Route.Return.DIRECT_WITH_COPY);
    }
  }

  /** Forwards by the FIB, or searches the domain's stores if the name's producer has gone. */
  private void forwardUnsteered(InRecord request) {
    if (isOrphaned(request) && !request.isPrefetch() && !hasFixedRoute(request)) {
      fibForwarding.forwardToAll(request, relay.spanningTreeFaces());
    } else {
      fibForwarding.forward(request);
    }
  }

  /** Steers a request and waits for the answer in the PIT, unless it joins a pending Interest. */
  private void sendAndWait(InRecord request, Kind kind, int target) {
    Interest interest = request.interest();
    long now = context.clock().now();
    int step = kind == Kind.CACHE ? request.steps() : 0;
    PitEntry found = pit.find(interest, kind, step);
    boolean joins = found != null && Aggregation.joins(found, request, Suppression.USUAL, now);
    PitEntry entry = pit.add(found, request, kind);
    if (entry == null) {
      responder.onOutgoingNack(request, NackReason.CONGESTION);
    } else if (joins) {
      fibForwarding.onAggregated(request);
    } else {
      entry.recordSent(requireNonNull(relay.faceTowards(target)), interest, now);
      Steering.Kind purpose = kind == Kind.CACHE ? Steering.Kind.TO_CACHE : Steering.Kind.TO_EGRESS;
      Steering header = relay.header(purpose, target, relay.self(), Steering.NOBODY);
      send(request, step == 0 ? header : header.atStep(step));
    }
  }

  /** Sends a cache's miss to the egress, which answers the ingress directly. */
  private void handOver(InRecord request, int egress, int ingress, boolean wantsCopy) {
    boolean awaitsCopy =
        wantsCopy && pit.add(pit.find(request.interest(), Kind.COPY), request, Kind.COPY) != null;
    int copyTo = awaitsCopy ? relay.self() : Steering.NOBODY;
    send(request, relay.header(Steering.Kind.TO_EGRESS, egress, ingress, copyTo));
  }

  /** If the face has just gone down, the paths are about to change, which causes the fallback. */
  private void send(InRecord request, Steering header) {
    counters.count(Counter.OUT_INTERESTS);
    relay.pass(request.interest(), request.onwardHeaders(), header);
  }

  /** Whether the name now leaves the domain at another router, and this one has no route for it. */
  boolean hasEgressElsewhere(Name name) {
    Network.Origin origin = origins.originOf(name, relay.self());
    return origin != null && origin.router() != relay.self() && !hasOwnRoute(origin, name);
  }

  /**
   * The live router where the name leaves the domain, as seen from the request's ingress. It is
   * {@link Network#NONE} if the request must not be steered there.
   */
  private int egressFor(InRecord request) {
    Name name = request.interest().name();
    Steering arrivedBy = request.steering();
    Network.Origin origin =
        origins.originOf(name, arrivedBy == null ? relay.self() : arrivedBy.replyTo());
    if (origin == null
        || !maySteer(request)
        || (arrivedBy == null && (hasOwnRoute(origin, name) || isFromItsOrigin(request, origin)))) {
      return Network.NONE;
    }
    return relay.isLive(origin.router()) && !origins.isOrphaned(request.interest())
        ? origin.router()
        : Network.NONE;
  }

  /** Whether the request has no route because its producer has gone, so only a store can answer. */
  private boolean isOrphaned(InRecord request) {
    return origins.isOrphaned(request.interest())
        && fibForwarding.nextHops(request.interest()).isEmpty();
  }

  private boolean hasOwnRoute(Network.Origin origin, Name name) {
    return context.fib().matchLength(name) > origin.prefix().size() || origins.hasOwnRoute(origin);
  }

  /** Whether the request came from the name's own producer, where a cache would send it back. */
  private boolean isFromItsOrigin(InRecord request, Network.Origin origin) {
    return origin.router() == relay.self()
        && context.fib().lookup(request.interest().name()).stream()
            .anyMatch(hop -> hop.face().equals(request.face()));
  }

  private boolean maySteer(InRecord request) {
    return request.interest().forwardingHint().isEmpty() && !hasFixedRoute(request);
  }

  /** Whether the request chooses its own face, is multicast, or must stay near this router. */
  private boolean hasFixedRoute(InRecord request) {
    Interest interest = request.interest();
    return request.headers().nextHopFaceId != 0
        || context.rules().strategyFor(interest.name()).isMulticast()
        || interest.hopLimit() == 0
        || Scopes.LOCALHOP.isPrefixOf(interest.name());
  }
}
