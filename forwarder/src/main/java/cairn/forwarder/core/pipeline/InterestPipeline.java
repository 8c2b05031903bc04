package cairn.forwarder.core.pipeline;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.plugin.hosting.HostedStrategy;
import cairn.forwarder.core.store.disk.DiskTier;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.domain.SteeringRelay;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.LinkHeaders;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Steering;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** An Interest from its arrival to the store, and on a miss to wherever its strategy sends it. */
final class InterestPipeline {
  private static final long LONGEST_PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final ForwarderContext tables;
  private final Counters counters;
  private final Downstream downstream;
  private final FibForwarding byFib;
  private final Steerer steerer;

  InterestPipeline(
      ForwarderContext tables, Downstream downstream, FibForwarding byFib, Steerer steerer) {
    this.tables = tables;
    this.counters = tables.counters();
    this.downstream = downstream;
    this.byFib = byFib;
    this.steerer = steerer;
  }

  void receive(Face face, Interest arrived, LinkHeaders headers) {
    if (arrived.hopLimit() == 0) {
      counters.count(Counter.HOP_LIMIT);
      return;
    }
    if (headers.nextHopFaceId != 0 && !face.hasLocalFields()) {
      counters.count(Counter.LOCAL_FIELDS_OFF);
      return;
    }
    InRecord request = new InRecord(face, prepare(arrived), headers, tables.clock().now());
    // A steered Interest may rightly cross its own track; its header's hop count ends any loop.
    if (headers.steering == null && tables.pit().hasLooped(request.interest(), face)) {
      counters.count(Counter.LOOPED);
      // Multicast makes duplicates as a matter of course, and a Nack would end the entry below.
      if (!tables.rules().strategyFor(arrived.name()).isMulticast()) {
        downstream.nack(request, NackReason.DUPLICATE);
      }
      return;
    }
    HostedStrategy strategy =
        request.isLeavingDomain() ? null : tables.strategies().strategyFor(arrived.name());
    if (strategy == null) {
      byFib.forward(request);
    } else {
      lookUp(request, strategy);
    }
  }

  /** Counts the hop, and adds or strips what this router is to. */
  private Interest prepare(Interest arrived) {
    Interest interest = arrived;
    if (interest.hopLimit() != Interest.NO_HOP_LIMIT) {
      interest.decrementHopLimit();
    } else if (tables.rules().defaultHopLimit() > 0) {
      interest = interest.withHopLimit(tables.rules().defaultHopLimit());
    }
    if (!interest.hasNonce()) {
      interest = interest.withNonce(tables.random().nextInt());
    }
    return tables.rules().hasReachedRegion(interest.forwardingHint())
        ? interest.withoutForwardingHint()
        : interest;
  }

  private void lookUp(InRecord request, HostedStrategy strategy) {
    boolean asksStore = strategy.onInterest(request);
    Data data = asksStore ? tables.store().find(request.interest()) : null;
    if (data == null && asksStore && tables.store().mayFindOnDisk(request.interest())) {
      tables
          .store()
          .findOnDisk(
              request.interest(), patienceOf(request), found -> resume(request, strategy, found));
    } else {
      conclude(request, strategy, data);
    }
  }

  /** An Interest with nowhere else to go loses nothing by waiting longer for the disk. */
  private long patienceOf(InRecord request) {
    long half = (request.expiresAt() - tables.clock().now()) / 2;
    return byFib.nextHops(request.interest()).isEmpty()
        ? Math.min(half, LONGEST_PATIENCE_NANOS)
        : Math.min(half, DiskTier.USUAL_PATIENCE_NANOS);
  }

  /** Goes on after the disk, by when the face, the domain or the strategy may have changed. */
  private void resume(InRecord request, HostedStrategy asked, @Nullable Data data) {
    Steering steering = request.steering();
    SteeringRelay relay = downstream.relay();
    if (request.face().isClosed()
        || (steering != null && (relay == null || !relay.understands(steering)))) {
      return;
    }
    HostedStrategy strategy =
        requireNonNull(tables.strategies().strategyFor(request.interest().name()));
    if (strategy.equals(asked)) {
      conclude(request, strategy, data);
    } else {
      lookUp(
          new InRecord(request.face(), request.interest(), request.headers(), tables.clock().now()),
          strategy);
    }
  }

  private void conclude(InRecord request, HostedStrategy strategy, @Nullable Data data) {
    if (data == null) {
      counters.add(Counter.MISSES, request.isPrefetch() ? 0 : 1);
      steerer.follow(strategy.onMiss(request), request);
      return;
    }
    if (request.isPrefetch()) {
      counters.count(Counter.PREFETCH_HITS);
    } else {
      counters.countHit(request.interest(), data.size());
    }
    counters.count(Counter.SATISFIED);
    LinkHeaders reply = new LinkHeaders();
    reply.incomingFaceId = FaceTable.CONTENT_STORE_ID;
    reply.ageMillis = ageMillisOf(data, request);
    reply.marks = strategy.onHit(request, data);
    reply.marksTag = strategy.marksTag();
    downstream.answer(request, data, reply);
  }

  /**
   * The age of a hit, rounded up so that it exceeds the FreshnessPeriod exactly if the Data is
   * stale. Data that was fresh when the disk was asked for it still answers the request.
   */
  private long ageMillisOf(Data hit, InRecord request) {
    long age = tables.store().ageOfHit(hit) / 1_000_000 + 1;
    return request.interest().mustBeFresh() ? Math.min(age, hit.freshnessMillis()) : age;
  }
}
