package cairn.forwarder.pipeline;

import cairn.forwarder.accounting.Counter;
import cairn.forwarder.accounting.Counters;
import cairn.forwarder.face.Face;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.table.InRecord;
import cairn.forwarder.table.Leg;
import cairn.forwarder.table.NextHop;
import cairn.forwarder.table.OutRecord;
import cairn.forwarder.table.Pit;
import cairn.forwarder.table.PitEntry;
import java.util.List;

/** Sends Interests on by the FIB, with best route or multicast. */
final class FibForwarding {
  private final Tables tables;
  private final Pit pit;
  private final Counters counters;
  private final Downstream downstream;

  FibForwarding(Tables tables, Downstream downstream) {
    this.tables = tables;
    this.pit = tables.pit();
    this.counters = tables.counters();
    this.downstream = downstream;
  }

  void forward(InRecord request) {
    Interest interest = request.interest();
    PitEntry found = pit.find(interest, Leg.FIB);
    boolean joins = found != null && Aggregation.joins(found, request, tables.clock().now());
    PitEntry entry = pit.add(found, request, Leg.FIB);
    if (entry == null) {
      downstream.nack(request, NackReason.CONGESTION);
    } else if (request.headers().nextHopFaceId != 0) {
      Face chosen = tables.faces().get(request.headers().nextHopFaceId);
      if (chosen != null) {
        send(entry, request, chosen);
      }
    } else if (tables.rules().strategyFor(interest.name()) == ForwardingStrategy.MULTICAST) {
      multicast(entry, request);
    } else if (joins) {
      countAggregated(request);
    } else {
      bestRoute(entry, request);
    }
  }

  /** Multicast Interests that are pending also go to a next hop that appears later. */
  void onNewHop(Name prefix, Face face) {
    if (pit.size() == 0 || tables.rules().strategyFor(prefix) != ForwardingStrategy.MULTICAST) {
      return;
    }
    for (PitEntry entry : pit.entries()) {
      InRecord request = entry.firstIn();
      if (request != null
          && entry.leg() == Leg.FIB
          && entry.outTo(face) == null
          && isEligible(face, request)
          && nextHops(entry.interest()).stream().anyMatch(hop -> hop.face().equals(face))) {
        send(entry, request, face);
      }
    }
  }

  /** The cheapest next hop that is not already being tried, or else the one tried longest ago. */
  private void bestRoute(PitEntry entry, InRecord request) {
    long now = tables.clock().now();
    List<NextHop> hops = nextHops(request.interest());
    OutRecord oldest = null;
    for (int i = 0; i < hops.size(); i++) {
      Face face = hops.get(i).face();
      if (!isEligible(face, request)) {
        continue;
      }
      OutRecord out = entry.outTo(face);
      if (out == null || out.expiresAt() <= now) {
        send(entry, request, face);
        return;
      }
      oldest = oldest == null || out.sentAt() < oldest.sentAt() ? out : oldest;
    }
    if (oldest != null) {
      send(entry, request, oldest.face());
    } else if (entry.latestPending(now) == null) {
      counters.count(Counter.NO_ROUTE);
      reject(entry, request);
    }
  }

  private void multicast(PitEntry entry, InRecord request) {
    boolean suppressed = false;
    boolean sent = false;
    for (NextHop hop : nextHops(request.interest())) {
      OutRecord out = entry.outTo(hop.face());
      if (out != null && entry.suppresses(out, tables.clock().now())) {
        suppressed = true;
      } else if (isEligible(hop.face(), request)) {
        send(entry, request, hop.face());
        sent = true;
      }
    }
    if (suppressed && !sent) {
      countAggregated(request);
    }
  }

  private void send(PitEntry entry, InRecord request, Face face) {
    Interest interest = request.interest();
    if (interest.hopLimit() == 0 && !face.isLocal()) {
      counters.count(Counter.HOP_LIMIT);
      if (request.steering() != null) {
        // The detour used its hops up; by the FIB they may suffice.
        reject(entry, request);
      }
      return;
    }
    entry.recordSent(face, interest, tables.clock().now());
    counters.count(Counter.OUT_INTERESTS);
    face.send(interest, request.onwardHeaders());
  }

  private void reject(PitEntry entry, InRecord request) {
    if (entry.earlierOf(request) == null) {
      return;
    }
    pit.removeRequests(entry, request::hasSameRequester);
    if (entry.firstIn() == null) {
      pit.abandon(entry);
    }
    downstream.nack(request, NackReason.NO_ROUTE);
  }

  private void countAggregated(InRecord request) {
    if (Scopes.isContent(request.interest().name())) {
      counters.count(Counter.AGGREGATED);
    }
  }

  /** With a forwarding hint, the first of its names that has a route decides. */
  private List<NextHop> nextHops(Interest interest) {
    List<Name> hint = interest.forwardingHint();
    if (hint.isEmpty()) {
      return tables.fib().lookup(interest.name());
    }
    return hint.stream()
        .map(tables.fib()::lookup)
        .filter(hops -> !hops.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static boolean isEligible(Face face, InRecord request) {
    if (!face.isUp() || (face.equals(request.face()) && request.steering() == null)) {
      return false;
    }
    Name name = request.interest().name();
    return face.isLocal()
        || !(Scopes.LOCALHOST.isPrefixOf(name)
            || (Scopes.LOCALHOP.isPrefixOf(name) && !request.face().isLocal()));
  }
}
