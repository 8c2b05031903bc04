package cairn.tools.apps.traffic;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.daemon.status.Reports;
import cairn.forwarder.network.Network;
import cairn.forwarder.util.accounting.Counter;
import cairn.tools.apps.endpoints.CounterSnapshot;
import cairn.tools.lab.report.Tally;
import cairn.tools.operations.ctl.ManagementClient;
import cairn.tools.operations.daemon.RouterLink;
import cairn.tools.operations.daemon.RouterOptions;
import com.google.common.base.Throwables;
import com.google.common.collect.Maps;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Reads a router's counts on a thread of its own, so that no request waits for that. */
public final class CounterReader implements AutoCloseable {
  /** Each bucket of the timeline costs a reading. */
  private static final long BUCKET_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /** A reading taken once the requests up to this time had been sent. */
  private record Sample(long sentNanos, Future<CounterSnapshot> reading) {}

  private final RouterOptions router;
  private final RouterLink link;
  private final ManagementClient client;
  private final Network network;
  private final List<Sample> samples = new ArrayList<>();
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("meter").build());
  private CounterSnapshot collected = CounterSnapshot.ZERO;

  public CounterReader(RouterOptions router, Network network) {
    this.router = router;
    this.network = network;
    try {
      link = RouterLink.open(router.uri().protocol(), router.address());
    } catch (IOException e) {
      throw router.unreachable(e);
    }
    client = new ManagementClient(link);
  }

  /** An empty tally, with a timeline that is cheap enough to sample. */
  public static Tally newTally(Network network) {
    Tally tally = Tally.of(network);
    tally.timeline.widthNanos = BUCKET_NANOS;
    return tally;
  }

  /** Waits for the router's answer. */
  public Reports.Status status() {
    return await(askForStatus());
  }

  public Future<Reports.Status> askForStatus() {
    return thread.submit(client::status);
  }

  /** Starts a reading, whose new hits belong to the requests sent up to that time. */
  public void sample(int self, long sentNanos) {
    samples.add(new Sample(sentNanos, thread.submit(() -> readingOf(client.status(), self))));
  }

  /** Adds what the samples since the last call have found. */
  public void collectInto(Tally tally, int self) {
    CounterSnapshot latest = collected;
    for (Sample sample : samples) {
      CounterSnapshot next = await(sample.reading);
      tally.timeline.at(sample.sentNanos).hits += next.get(Counter.HITS) - latest.get(Counter.HITS);
      latest = next;
    }
    samples.clear();
    latest.addSince(collected, network, self, tally);
    collected = latest;
  }

  private <T> T await(Future<T> answer) {
    try {
      return requireNonNull(Uninterruptibles.getUninterruptibly(answer));
    } catch (ExecutionException e) {
      Throwable cause = requireNonNull(e.getCause());
      Throwables.throwIfUnchecked(cause);
      throw cause instanceof IOException io ? router.unreachable(io) : new IllegalStateException(e);
    }
  }

  private CounterSnapshot readingOf(Reports.Status status, int self) {
    Map<String, Long> strategyCounters = new HashMap<>();
    status
        .strategies()
        .forEach(
            strategy ->
                strategy
                    .counters()
                    .forEach((name, count) -> strategyCounters.merge(name, count, Long::sum)));
    Map<Integer, CounterSnapshot.Sent> sent = new HashMap<>();
    for (int place : network.linksAt(self)) {
      String other = network.name(network.links().get(place).other(self));
      status.neighbours().stream()
          .filter(neighbour -> neighbour.name().equals(other))
          .forEach(
              to ->
                  sent.put(
                      place,
                      new CounterSnapshot.Sent(
                          to.contentInterests(),
                          to.contentInterestBytes(),
                          to.contentData(),
                          to.contentDataBytes(),
                          to.controlBytes(),
                          to.retransmissions(),
                          to.queueDrops(),
                          to.outBytes() + CounterSnapshot.HEADER_BYTES * to.outFrames())));
    }
    return new CounterSnapshot(
        Maps.toMap(EnumSet.allOf(Counter.class), status::count), strategyCounters, sent);
  }

  @Override
  public void close() {
    thread.shutdownNow();
    try {
      link.close();
    } catch (IOException e) {
      throw router.unreachable(e);
    }
  }
}
