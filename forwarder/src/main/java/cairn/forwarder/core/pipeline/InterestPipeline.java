package cairn.forwarder.core.pipeline;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Route;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.plugin.hosting.HostedStrategy;
import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.core.store.disk.DiskTier;
import cairn.forwarder.core.table.ConsumerRequests;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.MissReason;
import cairn.forwarder.core.table.Outcome;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * An Interest's way from its arrival to the Content Store, in the order of the methods here. A hit
 * is answered, and a miss goes on to {@link FibForwarding} or the {@link Redirector}.
 *
 * <p>Unlike in NFD, the PIT entry is made only after a miss, so a hit never touches the PIT.
 */
public final class InterestPipeline {
  private static final long MAX_DISK_TIMEOUT_NANOS = TimeUnit.SECONDS.toNanos(5);

  @Nullable Redirector redirector;
  private final ForwarderContext context;
  private final Counters counters;
  private final ConsumerRequests consumerRequests;
  private final Responder responder;
  private final FibForwarding fibForwarding;

  InterestPipeline(ForwarderContext context, Responder responder, FibForwarding fibForwarding) {
    this.context = context;
    this.counters = context.counters();
    this.consumerRequests = context.pit().consumerRequests();
    this.responder = responder;
    this.fibForwarding = fibForwarding;
  }

  public void onIncomingInterest(Face ingress, Interest interest, LinkHeaders headers) {
    if (interest.hopLimit() == 0) {
      counters.count(Counter.HOP_LIMIT);
      return;
    }
    if (headers.nextHopFaceId != 0 && !ingress.link().hasLocalFields()) {
      counters.count(Counter.LOCAL_FIELDS_OFF);
      return;
    }
    InRecord request = new InRecord(ingress, rewrite(interest), headers, context.clock().now());
    // A redirected Interest may rightly pass a router twice. Its header's hop count ends any loop.
    if (headers.steering == null && context.pit().hasLooped(request.interest(), ingress)) {
      onInterestLoop(request);
      return;
    }
    HostedStrategy strategy =
        request.bypassesStore() ? null : context.strategies().strategyFor(interest.name());
    if (strategy == null) {
      fibForwarding.forward(request);
    } else {
      consumerRequests.begin(request);
      onContentStoreLookup(request, strategy);
    }
  }

  /** Counts this hop, supplies a missing HopLimit or nonce, and strips a hint that has arrived. */
  private Interest rewrite(Interest arrived) {
    Interest interest = arrived;
    if (interest.hopLimit() != Interest.NO_HOP_LIMIT) {
      interest.decrementHopLimit();
    } else if (context.rules().defaultHopLimit() > 0) {
      interest = interest.withHopLimit(context.rules().defaultHopLimit());
    }
    if (!interest.hasNonce()) {
      interest = interest.withNonce(context.random().nextInt());
    }
    return context.rules().hasReachedRegion(interest.forwardingHint())
        ? interest.withoutForwardingHint()
        : interest;
  }

  private void onInterestLoop(InRecord request) {
    counters.count(Counter.LOOPED);
    // Duplicates are normal under multicast, and a Nack would end the downstream's PIT entry.
    if (!context.rules().strategyFor(request.interest().name()).isMulticast()) {
      responder.onOutgoingNack(request, NackReason.DUPLICATE);
    }
  }

  /**
   * Looks in memory and then on the disk, unless the caching strategy skips the lookup. An Interest
   * that has no route is looked up anyway, as only a store can answer it.
   */
  private void onContentStoreLookup(InRecord request, HostedStrategy strategy) {
    ContentStore store = context.store();
    Interest interest = request.interest();
    boolean asksStore = strategy.onInterest(request) || fibForwarding.nextHops(interest).isEmpty();
    Data data = asksStore ? store.find(interest) : null;
    if (data != null) {
      onContentStoreHit(request, strategy, data);
    } else if (asksStore && store.mayFindOnDisk(interest)) {
      store.findOnDisk(
          interest, diskTimeoutOf(request), found -> afterDiskLookup(request, strategy, found));
    } else {
      if (asksStore) {
        noteMissReason(request);
      }
      onContentStoreMiss(request, strategy);
    }
  }

  private void noteMissReason(InRecord request) {
    ContentStore store = context.store();
    if (consumerRequests.hasListener() && store.isServing()) {
      Interest interest = request.interest();
      Name name = interest.name();
      boolean isStale =
          interest.mustBeFresh()
              && (interest.canBePrefix() ? store.holdsUnder(name) : store.contains(name));
      request.setMissReason(isStale ? MissReason.STALE : MissReason.NOT_STORED);
    }
  }

  /** An Interest that has no route loses nothing by waiting longer for the disk. */
  private long diskTimeoutOf(InRecord request) {
    long halfLifetime = (request.expiresAt() - context.clock().now()) / 2;
    boolean hasRoute = !fibForwarding.nextHops(request.interest()).isEmpty();
    return Math.min(
        halfLifetime, hasRoute ? DiskTier.DEFAULT_TIMEOUT_NANOS : MAX_DISK_TIMEOUT_NANOS);
  }

  /** While the disk was read, the requester may have left or the strategy been replaced. */
  private void afterDiskLookup(InRecord request, HostedStrategy asked, @Nullable Data data) {
    if (!responder.canAnswer(request)) {
      consumerRequests.timeOut(request);
      return;
    }
    Interest interest = request.interest();
    HostedStrategy strategy = requireNonNull(context.strategies().strategyFor(interest.name()));
    if (!strategy.equals(asked)) {
      InRecord again =
          new InRecord(request.face(), interest, request.headers(), context.clock().now());
      again.continueFrom(request);
      onContentStoreLookup(again, strategy);
    } else if (data != null) {
      onContentStoreHit(request, strategy, data);
    } else {
      noteMissReason(request);
      onContentStoreMiss(request, strategy);
    }
  }

  private void onContentStoreHit(InRecord request, HostedStrategy strategy, Data data) {
    if (request.isPrefetch()) {
      counters.count(Counter.PREFETCH_HITS);
    } else {
      counters.countHit(request.interest(), data.size());
    }
    counters.count(Counter.SATISFIED);
    consumerRequests.end(request, Outcome.HIT, data);
    LinkHeaders headers = new LinkHeaders();
    headers.fromStore = request.face().isNeighbour();
    headers.incomingFaceId = FaceTable.CONTENT_STORE_ID;
    headers.ageMillis = request.face().link().carriesAge() ? ageMillisOf(data, request) : 0;
    headers.marks = strategy.onHit(request, data);
    headers.marksTag = strategy.marksTag();
    responder.onOutgoingData(request, data, headers);
  }

  /**
   * The age of a hit, rounded up so that it exceeds the FreshnessPeriod exactly if the Data is
   * stale. Data that was fresh when the disk was asked for it still answers the request.
   */
  private long ageMillisOf(Data hit, InRecord request) {
    long age = context.store().ageOfHit(hit) / 1_000_000 + 1;
    return request.interest().mustBeFresh() ? Math.min(age, hit.freshnessMillis()) : age;
  }

  private void onContentStoreMiss(InRecord request, HostedStrategy strategy) {
    counters.add(Counter.MISSES, request.isPrefetch() ? 0 : 1);
    sendUpstream(request, strategy.onMiss(request));
    if (context.store().wantsMisses() && !request.isPrefetch() && !request.isSearch()) {
      context.store().onMiss(request.interest().name().withoutDigest(), request.isAggregated());
    }
  }

  /** Sends a request on by this route. Without a redirector, the FIB is the only route. */
  public void sendUpstream(InRecord request, Route route) {
    if (redirector == null) {
      fibForwarding.forward(request);
    } else {
      redirector.onContentStoreMiss(request, route);
    }
  }
}
