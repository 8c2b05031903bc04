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
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.ToLongFunction;

/** Reads a running router's status and counters. */
public final class CounterReader implements AutoCloseable {
  private final RouterOptions router;
  private final RouterLink link;
  private final ManagementClient client;
  private final Network network;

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

  /** Waits for the router's answer. */
  public Reports.Status status() {
    return await(askForStatus());
  }

  public Future<Reports.Status> askForStatus() {
    return thread.submit(client::status);
  }

  /** Reads the router's counters, and adds what it has counted since the last call. */
  public void collectInto(Tally tally, int self) {
    CounterSnapshot latest = readingOf(status(), self);
    ToLongFunction<Counter> since = counter -> latest.get(counter) - collected.get(counter);
    if (since.applyAsLong(Counter.HITS) > 0) {
      tally.hitsByRouter.merge(network.name(self), since.applyAsLong(Counter.HITS), Long::sum);
    }
    tally.hitBytes += since.applyAsLong(Counter.HIT_BYTES);
    tally.aggregated += since.applyAsLong(Counter.AGGREGATED);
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
