package cairn.forwarder.domain.steering;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Route;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.core.pipeline.Forwarder;
import cairn.forwarder.core.pipeline.ForwarderContext;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.core.table.PitEntry.Kind;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.Scheduler;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Asks several routers' stores at once, for {@link Route#afterSearching}. The requests wait in one
 * PIT entry, which the first Data satisfies. When every store has missed, or the answers are
 * overdue, each request goes on by the rest of its route. A searched router never forwards the
 * Interest, so a search cannot come to wait for itself.
 */
final class StoreSearches {
  private static final int MAX_SEARCHES = 1 << 16;

  /** A search waits this long beyond twice the round trip to its farthest router. */
  private static final long SLACK_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private static final class Search {
    final BitSet asked = new BitSet();
    final BitSet awaited = new BitSet();
    final Map<InRecord, Route> onwardRoutes = new HashMap<>();
    long deadline = Long.MIN_VALUE;
    Scheduler.Scheduled timer = () -> {};
  }

  private final Forwarder forwarder;
  private final ForwarderContext context;
  private final SteeringRelay relay;

  /** A search that Data has answered stays here until its timer runs. */
  private final Map<PitEntry, Search> searches = new HashMap<>();

  StoreSearches(Forwarder forwarder, SteeringRelay relay) {
    this.forwarder = forwarder;
    this.context = forwarder.context();
    this.relay = relay;
  }

  /** Starts or joins a search. Returns false if there is none, so the request must go on now. */
  boolean search(InRecord request, int[] routers, Route onward) {
    PitEntry found = context.pit().find(request.interest(), Kind.SEARCH);
    Search search = searches.getOrDefault(found, new Search());
    BitSet toAsk = new BitSet();
    for (int router : routers) {
      if (router != relay.self() && relay.isLive(router) && !search.asked.get(router)) {
        toAsk.set(router);
      }
    }
    if (search.asked.isEmpty() && toAsk.isEmpty()) {
      return false;
    }
    if (search.asked.isEmpty() && searches.size() == MAX_SEARCHES) {
      context.counters().count(Counter.STEERING_CUT_SHORT);
      return false;
    }
    if (found != null) {
      search.onwardRoutes.remove(found.earlierOf(request));
    }
    PitEntry entry = context.pit().add(found, request, Kind.SEARCH);
    if (entry == null) {
      forwarder.responder().onOutgoingNack(request, NackReason.CONGESTION);
      return true;
    }
    searches.put(entry, search);
    search.onwardRoutes.put(request, onward);
    if (toAsk.isEmpty()) {
      forwarder.fibForwarding().onAggregated(request);
    } else {
      ask(toAsk, request, entry, search);
    }
    return true;
  }

  private void ask(BitSet routers, InRecord request, PitEntry entry, Search search) {
    long now = context.clock().now();
    long farthest =
        routers.stream()
            .mapToLong(to -> relay.paths().delayNanos(relay.self(), to))
            .max()
            .orElse(0);
    long timeout = Math.min(4 * farthest + SLACK_NANOS, (request.expiresAt() - now) / 2);
    search.deadline = Math.max(search.deadline, now + timeout);
    search.timer.cancel();
    search.timer = context.clock().schedule(search.deadline - now, () -> end(entry));
    search.asked.or(routers);
    search.awaited.or(routers);
    for (int router : routers.stream().toArray()) {
      entry.recordSent(requireNonNull(relay.faceTowards(router)), request.interest(), now);
      context.counters().count(Counter.OUT_INTERESTS);
      relay.pass(
          request.interest(),
          request.onwardHeaders(),
          relay.header(Steering.Kind.SEARCH, router, relay.self(), Steering.NOBODY));
    }
  }

  /** Notes that a router's store has missed. That is often heard after another has answered. */
  void onNotStored(Interest interest, int router) {
    PitEntry entry = context.pit().find(interest, Kind.SEARCH);
    Search search = searches.get(entry);
    if (entry != null && search != null) {
      search.awaited.clear(router);
      if (search.awaited.isEmpty()) {
        search.timer.cancel();
        end(entry);
      }
    }
  }

  private void end(PitEntry entry) {
    Search search = requireNonNull(searches.remove(entry));
    if (entry.isRemoved()) {
      return;
    }
    context.counters().add(Counter.SEARCH_TIMEOUTS, search.awaited.isEmpty() ? 0 : 1);
    context.pit().abandon(entry);
    for (InRecord request = entry.firstIn(); request != null; ) {
      // Adding the request to another entry overwrites its link to the next one.
      InRecord next = request.next();
      if (request.isWaiting(context.clock().now()) && forwarder.responder().canAnswer(request)) {
        // After a reload, the entry can hold requests from a search in the earlier domain.
        Route onward = search.onwardRoutes.getOrDefault(request, Route.byFib());
        forwarder.interests().sendUpstream(request, onward);
      }
      request = next;
    }
  }
}
