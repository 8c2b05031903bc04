package cairn.forwarder.daemon.requestlog;

import cairn.forwarder.core.table.ConsumerRequests;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.Outcome;
import cairn.forwarder.daemon.config.StoreSection;
import cairn.forwarder.daemon.status.ReportJson;
import cairn.forwarder.domain.DomainAgent;
import cairn.forwarder.domain.NeighbourStatus;
import cairn.forwarder.domain.service.CacheService;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Data;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.Scheduler;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Collects a router's requests in batches, and hands them to the writer's thread. It never waits:
 * while all batches are with the writer, requests are skipped and counted. Only the router's thread
 * may use it.
 */
public final class RequestLog implements ConsumerRequests.Listener {
  /** The version of the lines' format. */
  public static final int FORMAT = 1;

  private static final int MAX_BATCHES = 32;

  private static final long NEVER = Long.MAX_VALUE;
  private static final long FLUSH_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  /**
   * How long new settings wait for a request to carry them, before they get a line of their own.
   */
  private static final long SETUP_WAIT_NANOS = TimeUnit.SECONDS.toNanos(10);

  /**
   * The wall clock has whole milliseconds, so a smaller difference does not mean that it was set.
   */
  private static final long CLOCK_STEP_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /** Hits are the fastest path, so the origin is looked up for only one in this many. */
  private static final int HITS_PER_ORIGIN = 64;

  private final Router router;
  private final Scheduler clock;
  private final Executor writerThread;
  private final LineWriter writer;
  private final Queue<Batch> free = new ArrayBlockingQueue<>(MAX_BATCHES);
  private int batchesMade;
  private @Nullable Batch filling;
  private Scheduler.Scheduled timer;

  private CacheSettings settings;
  private @Nullable DomainAgent agent;
  private RouterSetup setup;
  private long setupDueAt;

  /** Adding this to the router's clock gives nanoseconds since 1970. */
  private long wallOffset;

  private @Nullable CacheService service;
  private int hits;
  private long skipped;

  /** Starts to log. {@code writerThread} must run its tasks one at a time, in order. */
  public RequestLog(Router router, LogFiles files, Executor writerThread) {
    this.router = router;
    this.clock = router.scheduler();
    this.writerThread = writerThread;
    this.writer = new LineWriter(files);
    this.settings = router.cache();
    this.agent = router.member().orElse(null);
    followWallClock();
    this.setup = newSetup(RouterSetup.Cache.of(router));
    this.timer = clock.schedule(FLUSH_NANOS, this::onTimer);
    router.pit().consumerRequests().setListener(this);
    // Loading the JSON mapper takes a while, which the first requests should not wait for.
    RouterSetup first = setup;
    writerThread.execute(() -> ReportJson.writeAscii(first));
  }

  /** Also logs the warms, pins and purges of the router's cache service. */
  public void follow(CacheService value) {
    service = value;
    service.setListener(writer::add);
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // Each change makes new settings, and equals is slow.
  public void onOutcome(InRecord request, Outcome outcome, @Nullable Data data) {
    if (router.cache() != settings) {
      refreshSetup();
    }
    if (filling == null || !filling.hasRoomFor(request, data)) {
      flush();
      filling = emptyBatch();
    }
    if (filling == null) {
      skipped++;
      router.counters().count(Counter.REQUEST_LOG_SKIPPED);
      return;
    }
    Network.Origin origin =
        agent == null || (outcome == Outcome.HIT && hits++ % HITS_PER_ORIGIN != 0)
            ? null
            : agent.origins().originOf(request.interest().name(), Network.NONE);
    filling.add(request, outcome, data, origin, clock.now());
  }

  /** Stops logging, and gives the writer what is left. The caller then closes the files. */
  public void close() {
    router.pit().consumerRequests().setListener(null);
    if (service != null) {
      service.setListener(command -> {});
    }
    timer.cancel();
    flush();
    writeSetupIfDue(NEVER);
  }

  private @Nullable Batch emptyBatch() {
    Batch batch = free.poll();
    if (batch == null && batchesMade < MAX_BATCHES) {
      batchesMade++;
      return new Batch();
    }
    return batch;
  }

  private void onTimer() {
    timer = clock.schedule(FLUSH_NANOS, this::onTimer);
    followWallClock();
    refreshSetup();
    // While the writer is busy, the batch goes on filling, so that none is wasted on a few
    // requests.
    if (free.size() + 1 == batchesMade) {
      flush();
    }
    writeSetupIfDue(clock.now());
    router.counters().add(Counter.REQUEST_LOG_SKIPPED, writer.takeUnwritten());
  }

  private void flush() {
    Batch full = filling;
    if (full != null) {
      filling = null;
      setupDueAt = NEVER;
      LineWriter.Source source = source();
      long skippedBefore = skipped;
      skipped = 0;
      writerThread.execute(
          () -> {
            writer.write(full, source, skippedBefore);
            full.clear();
            free.add(full);
          });
    }
  }

  private LineWriter.Source source() {
    if (agent == null) {
      return new LineWriter.Source("", number -> "", setup, wallOffset);
    }
    Network network = agent.settings().network();
    return new LineWriter.Source(
        network.name(agent.settings().self()), network::name, setup, wallOffset);
  }

  /** A change ends the batch, so that each request is written with the settings that it met. */
  private void refreshSetup() {
    DomainAgent nextAgent = router.member().orElse(null);
    RouterSetup.Cache cache = RouterSetup.Cache.of(router);
    boolean isSameCache = cache.equals(setup.cache());
    if (!isSameCache || !Objects.equals(nextAgent, agent)) {
      flush();
    }
    settings = router.cache();
    agent = nextAgent;
    setup =
        isSameCache
            ? new RouterSetup(setup.since(), setup.stored(), cache, measuredLinks())
            : newSetup(cache);
  }

  private RouterSetup newSetup(RouterSetup.Cache cache) {
    setupDueAt = clock.now() + SETUP_WAIT_NANOS;
    double now = TimeUnit.NANOSECONDS.toMillis(clock.now() + wallOffset) / 1e3;
    return new RouterSetup(now, router.store().size(), cache, measuredLinks());
  }

  private List<RouterSetup.LinkDelay> measuredLinks() {
    return agent == null ? List.of() : RouterSetup.measuredBy(agent);
  }

  /**
   * A router without consumers still takes part in a replay. Its log stays empty for as long as its
   * settings can be inferred; otherwise they get a line that has no request.
   */
  private void writeSetupIfDue(long now) {
    if (setupDueAt != NEVER && now >= setupDueAt && filling == null) {
      setupDueAt = NEVER;
      boolean isInferable = canBeInferred();
      LineWriter.Source source = source();
      writerThread.execute(() -> writer.writeSetup(source, isInferable));
    }
  }

  private boolean canBeInferred() {
    return !hasOwnStore()
        && (agent == null
            || agent.neighbours().stream().noneMatch(NeighbourStatus::runsAnotherStrategy));
  }

  /** Whether the store differs from the LRU store of the size that the network file gives. */
  private boolean hasOwnStore() {
    RouterSetup.Cache cache = setup.cache();
    return agent != null
        && (cache.capacity() != agent.settings().network().capacity(agent.settings().self())
            || cache.maxBytes() < StoreSection.MAX_BYTES
            || cache.diskBytes() > 0
            || !cache.shares().isEmpty()
            || !cache.eviction().equals("lru"));
  }

  private void followWallClock() {
    long offset = TimeUnit.MILLISECONDS.toNanos(clock.wallMillis()) - clock.now();
    if (Math.abs(offset - wallOffset) > CLOCK_STEP_NANOS) {
      wallOffset = offset;
    }
  }
}
