package cairn.tools.traffic;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.accounting.Counter;
import cairn.forwarder.network.Network;
import cairn.forwarder.status.Reports;
import cairn.tools.ctl.ManagementClient;
import cairn.tools.endpoints.Reading;
import com.google.common.base.Throwables;
import com.google.common.collect.Maps;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.io.IOException;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Reads a router's counts on a thread of its own, so that no request waits for that. */
final class Meter implements AutoCloseable {
  private final ManagementClient client;
  private final Network network;
  private final int self;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("meter").build());

  Meter(ManagementClient client, Network network, int self) {
    this.client = client;
    this.network = network;
    this.self = self;
  }

  Future<Reading> read() {
    return thread.submit(() -> readingOf(client.status()));
  }

  static Reading await(Future<Reading> reading) throws IOException, InterruptedException {
    try {
      return reading.get();
    } catch (ExecutionException e) {
      Throwable cause = requireNonNull(e.getCause());
      Throwables.throwIfInstanceOf(cause, IOException.class);
      Throwables.throwIfUnchecked(cause);
      throw new IllegalStateException(e);
    }
  }

  private Reading readingOf(Reports.Status status) {
    Map<String, Long> strategyCounters = new HashMap<>();
    status
        .strategies()
        .forEach(
            strategy ->
                strategy
                    .counters()
                    .forEach((name, count) -> strategyCounters.merge(name, count, Long::sum)));
    Map<Integer, Reading.Sent> sent = new HashMap<>();
    for (int link : network.linksAt(self)) {
      String other = network.name(network.links().get(link).other(self));
      status.neighbours().stream()
          .filter(neighbour -> neighbour.name().equals(other))
          .forEach(
              to ->
                  sent.put(
                      link,
                      new Reading.Sent(
                          to.contentInterests(),
                          to.contentData(),
                          to.contentDataBytes(),
                          to.controlBytes())));
    }
    return new Reading(
        Maps.toMap(EnumSet.allOf(Counter.class), status::count), strategyCounters, sent);
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
