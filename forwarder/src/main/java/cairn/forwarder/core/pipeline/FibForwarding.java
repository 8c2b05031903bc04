package cairn.forwarder.core.pipeline;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.plugin.hosting.HostedForwarding;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.NextHop;
import cairn.forwarder.core.table.OutRecord;
import cairn.forwarder.core.table.Pit;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.core.table.PitEntry.Kind;
import cairn.forwarder.core.table.Suppression;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An Interest's way after a Content Store miss. The request is added to the PIT, its forwarding
 * strategy chooses among the FIB's next hops, and {@link #onOutgoingInterest} sends it. Strategies
 * call back into this class through {@link PendingInterestView}.
 */
public final class FibForwarding {
  /** How an Interest is sent. */
  enum SendMode {
    UNCHANGED,
    NEW_NONCE,
    NON_DISCOVERY
  }

  @Nullable Redirector redirector;
  private final ForwarderContext context;
  private final Pit pit;
  private final Counters counters;
  private final Responder responder;

  FibForwarding(ForwarderContext context, Responder responder) {
    this.context = context;
    this.pit = context.pit();
    this.counters = context.counters();
    this.responder = responder;
  }

  /** Forwards a request to the face that it chose, or else as its forwarding strategy decides. */
  public void forward(InRecord request) {
    Interest interest = request.interest();
    if (request.headers().nextHopFaceId != 0) {
      forwardToChosenFace(request);
    } else {
      afterReceiveInterest(
          context.rules().strategyFor(interest.name()), request, nextHops(interest));
    }
  }

  /**
   * Sends the request to each of these faces, whatever the FIB says. The first Data answers it, and
   * it is Nacked when all of them have Nacked.
   */
  public void forwardToAll(InRecord request, List<Face> faces) {
    long now = context.clock().now();
    PitEntry found = pit.find(request.interest(), Kind.FIB);
    boolean joins = found != null && Aggregation.joins(found, request, Suppression.USUAL, now);
    PitEntry entry = insertInRecord(found, request);
    if (entry == null) {
      return;
    }
    entry.markSentToAll();
    boolean isAwaited = false;
    for (Face face : faces) {
      if (isEligible(face, request)) {
        isAwaited = true;
        OutRecord sent = entry.outTo(face);
        if (!joins || sent == null || !sent.isPending(now)) {
          onOutgoingInterest(entry, request, face, SendMode.UNCHANGED);
        }
      }
    }
    if (!isAwaited) {
      rejectUnrouted(entry, request);
    }
  }

  private void forwardToChosenFace(InRecord request) {
    PitEntry entry = insertInRecord(pit.find(request.interest(), Kind.FIB), request);
    Face chosen = context.faces().get(request.headers().nextHopFaceId);
    if (entry != null && chosen != null) {
      onOutgoingInterest(entry, request, chosen, SendMode.UNCHANGED);
    }
  }

  private void afterReceiveInterest(
      HostedForwarding strategy, InRecord request, List<NextHop> hops) {
    long now = context.clock().now();
    PitEntry found = pit.find(request.interest(), Kind.FIB);
    boolean joins = found != null && Aggregation.joins(found, request, strategy.suppression(), now);
    PitEntry entry = insertInRecord(found, request);
    if (entry != null
        && new PendingInterestView(this, strategy, entry).decide(request, hops, joins)
        && entry.latestPending(now) != null
        && Scopes.isContent(request.interest().name())) {
      onAggregated(request);
    }
  }

  /** Counts a request that joins a pending Interest, but only the first time that it does. */
  public void onAggregated(InRecord request) {
    if (!request.isPrefetch() && !request.isAggregated()) {
      request.setAggregated();
      counters.count(Counter.AGGREGATED);
    }
  }

  ForwarderContext context() {
    return context;
  }

  @Nullable Face neighbour(int router) {
    return redirector == null ? null : redirector.faceTo(router);
  }

  HostedForwarding fallback() {
    return context.rules().fallback();
  }

  /**
   * Adds the request to the PIT and returns its entry. If the PIT is full, Nacks it and returns
   * null.
   */
  private @Nullable PitEntry insertInRecord(@Nullable PitEntry found, InRecord request) {
    PitEntry entry = pit.add(found, request, Kind.FIB);
    if (entry == null) {
      responder.onOutgoingNack(request, NackReason.CONGESTION);
    }
    return entry;
  }

  void onOutgoingInterest(PitEntry entry, InRecord request, Face face, SendMode mode) {
    if (hasHopsFor(face, request)) {
      Interest interest =
          mode == SendMode.NEW_NONCE
              ? request.interest().withNonce(context.random().nextInt())
              : request.interest();
      entry.recordSent(face, interest, context.clock().now());
      counters.count(Counter.OUT_INTERESTS);
      LinkHeaders headers = request.onwardHeaders();
      headers.nonDiscovery = mode == SendMode.NON_DISCOVERY;
      face.send(interest, headers);
      return;
    }
    counters.count(Counter.HOP_LIMIT);
    if (request.steering() != null) {
      // The redirection used up its HopLimit, which may suffice on the FIB's shorter path.
      reject(entry, request);
    }
  }

  void rejectUnrouted(PitEntry entry, InRecord request) {
    counters.count(Counter.NO_ROUTE);
    reject(entry, request);
  }

  void drop(PitEntry entry) {
    pit.abandon(entry);
    for (InRecord request = entry.firstIn(); request != null; request = request.next()) {
      pit.consumerRequests().timeOut(request);
    }
  }

  private void reject(PitEntry entry, InRecord request) {
    if (entry.earlierOf(request) == null) {
      return;
    }
    pit.removeRequests(entry, request::hasSameRequester);
    if (entry.firstIn() == null) {
      pit.abandon(entry);
    }
    responder.onOutgoingNack(request, NackReason.NO_ROUTE);
  }

  /**
   * Nacks, with the least severe reason received, the requests that no upstream can answer any
   * more.
   */
  void passNacks(PitEntry entry) {
    int reason = NackReason.UNSPECIFIED;
    List<Face> awaited = new ArrayList<>();
    for (OutRecord out = entry.firstOut(); out != null; out = out.next()) {
      if (out.isNacked()) {
        reason = NackReason.leastSevere(reason, out.nackReason());
      } else if (out.isPending(context.clock().now())) {
        awaited.add(out.face());
      }
    }
    List<InRecord> refused = new ArrayList<>();
    for (InRecord request = entry.firstIn(); request != null; request = request.next()) {
      // If the last upstream is itself waiting on this router, neither would ever answer.
      if (awaited.isEmpty()
          || (request.steering() == null && awaited.equals(List.of(request.face())))) {
        refused.add(request);
      }
    }
    pit.removeRequests(entry, request -> awaited.isEmpty() || refused.contains(request));
    if (entry.firstIn() == null) {
      pit.abandon(entry);
    }
    for (InRecord request : refused) {
      responder.passNack(request, reason);
    }
  }

  /** Finds a waiting request that may be sent to the face, and did not choose a next hop itself. */
  @Nullable InRecord requestFor(PitEntry entry, Face face) {
    for (InRecord request = entry.firstIn(); request != null; request = request.next()) {
      if (request.isWaiting(context.clock().now())
          && request.headers().nextHopFaceId == 0
          && isEligible(face, request)
          && hasHopsFor(face, request)) {
        return request;
      }
    }
    return null;
  }

  /** The prefix of the FIB entry that gives {@link #nextHops}, or else the root. */
  Name routePrefix(Interest interest) {
    List<Name> hint = interest.forwardingHint();
    for (Name name : hint.isEmpty() ? List.of(interest.name()) : hint) {
      int length = context.fib().matchLength(name);
      if (length >= 0) {
        return name.prefix(length);
      }
    }
    return Name.ROOT;
  }

  /** The FIB's next hops for the name, or for the first name of a forwarding hint that has any. */
  public List<NextHop> nextHops(Interest interest) {
    List<Name> hint = interest.forwardingHint();
    if (hint.isEmpty()) {
      return context.fib().lookup(interest.name());
    }
    return hint.stream()
        .map(context.fib()::lookup)
        .filter(hops -> !hops.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static boolean hasHopsFor(Face face, InRecord request) {
    return request.interest().hopLimit() != 0 || face.isLocal();
  }

  /** Whether the face is up, is not where the request came from, and lies within its scope. */
  static boolean isEligible(Face face, InRecord request) {
    if (!face.isUp() || (face.equals(request.face()) && request.steering() == null)) {
      return false;
    }
    Name name = request.interest().name();
    return face.isLocal()
        || !(Scopes.LOCALHOST.isPrefixOf(name)
            || (Scopes.LOCALHOP.isPrefixOf(name) && !request.face().isLocal()));
  }
}
