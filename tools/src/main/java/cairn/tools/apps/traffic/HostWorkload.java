package cairn.tools.apps.traffic;

import cairn.forwarder.network.Network;
import cairn.forwarder.util.time.Scheduler;
import cairn.tools.apps.Connections;
import cairn.tools.apps.RouterConnection;
import cairn.tools.apps.endpoints.Consumers;
import cairn.tools.apps.endpoints.Content;
import cairn.tools.apps.endpoints.Outcomes;
import cairn.tools.apps.endpoints.Producer;
import cairn.tools.apps.endpoints.Session;
import cairn.tools.console.ProgressBar;
import cairn.tools.lab.report.Tally;
import cairn.tools.lab.scenario.Arrival;
import cairn.tools.lab.scenario.Arrivals;
import cairn.tools.lab.scenario.Scenario;
import cairn.tools.lab.scenario.Workload;
import cairn.tools.operations.daemon.RouterOptions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Plays one host's part of a scenario. The hosts never talk to each other. Each generates all the
 * requests from the same seed and sends only those of its own router. So all know when the network
 * is quiet, and read their routers' counters then.
 */
final class HostWorkload {
  /**
   * A reading of the counters has this margin before and after it, for hosts that are late or whose
   * clocks differ.
   */
  static final Duration CLOCK_MARGIN = Duration.ofSeconds(2);

  /** A download that is still running is never silent for this long. */
  private static final Duration PAUSE_FOR_DOWNLOADS = Duration.ofSeconds(5);

  /** The wait has a limit, because other traffic could keep the router busy for ever. */
  private static final Duration MAX_WAIT_FOR_SILENCE = Duration.ofMinutes(10);

  private final Scenario scenario;
  private final int self;
  private final double speed;
  private final Connections connections;
  private final CounterReader counterReader;
  private final Consumers consumers;
  private final List<Producer> producers = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private long played;
  private long worstLateness;

  HostWorkload(
      Scenario scenario,
      int self,
      double speed,
      RouterOptions router,
      Connections connections,
      CounterReader counterReader) {
    this.scenario = scenario;
    this.self = self;
    this.speed = speed;
    this.connections = connections;
    this.counterReader = counterReader;
    Network network = scenario.network();
    Content content = Content.of(scenario.workload(), -connections.timeOf(Instant.EPOCH));
    for (Network.Origin origin : network.origins()) {
      if (origin.router() == self) {
        RouterConnection connection = connections.connect(router);
        producers.add(new Producer(connection.session(), content, origin.delay()));
        connection.register(origin.prefix());
      }
    }
    Session session = connections.connect(router).session();
    consumers =
        new Consumers(
            network,
            scenario.workload(),
            content::isRight,
            at -> session,
            Outcomes.ofDaemons(network, scenario.workload(), content));
  }

  /**
   * Returns how long to wait for the last requests of the warm-up and of the run, without {@code
   * --pause}.
   */
  static Duration defaultPause(Scenario scenario) {
    return Consumers.longestRoundTrip(scenario.network())
        .plus(scenario.workload().fetchesSegments() ? PAUSE_FOR_DOWNLOADS : Duration.ZERO);
  }

  /**
   * Plays the warm-up and then the measured requests. {@code start} is a time on the connections'
   * clock.
   */
  Tally play(long start, Duration pause, ProgressBar progress) {
    Workload workload = scenario.workload();
    long quietNanos = pause.plus(CLOCK_MARGIN).toNanos();
    Tally warmup = Tally.of(scenario.network());
    Tally tally = Tally.of(scenario.network());
    try (Arrivals arrivals = workload.open()) {
      long warm = start + send(arrivals, workload.warmup(), start, warmup, progress) + quietNanos;
      connections.runUntil(warm);
      if (workload.fetchesSegments() && !consumers.isIdle()) {
        warnings.add("downloads of the warm-up ran into what is measured; raise --pause");
      }

      counterReader.collectInto(warmup, self);
      tally.originFetches -= served();
      long measured = warm + CLOCK_MARGIN.toNanos();
      long last = send(arrivals, workload.requests(), measured, tally, progress);
      tally.durationNanos = Math.max(tally.durationNanos, last);
      connections.runUntil(measured + last + quietNanos);
      if (workload.fetchesSegments()) {
        awaitSilence(quietNanos);
      }
      counterReader.collectInto(tally, self);
      connections.runWhile(() -> !consumers.isIdle());
      tally.originFetches += served();
    }
    if (worstLateness > CLOCK_MARGIN.toNanos()) {
      warnings.add(
          "requests were sent up to "
              + TimeUnit.NANOSECONDS.toMillis(worstLateness)
              + " ms late, so the counts may be off; lower the rate or --speed");
    }
    return tally;
  }

  /** Returns the reasons why the counts may be wrong. */
  List<String> warnings() {
    return warnings;
  }

  /**
   * Waits until the router sends nothing more, as other hosts' downloads may still need this host.
   */
  private void awaitSilence(long quietNanos) {
    Scheduler clock = connections.clock();
    long limit = clock.now() + MAX_WAIT_FOR_SILENCE.toNanos();
    long before;
    long after = packetsSent();
    do {
      connections.runUntil(clock.now() + quietNanos);
      before = after;
      after = packetsSent();
    } while (!consumers.isIdle() || (after != before && clock.now() < limit));
  }

  private long packetsSent() {
    return counterReader.status().neighbours().stream()
        .mapToLong(neighbour -> neighbour.contentInterests() + neighbour.contentData())
        .sum();
  }

  /**
   * Sends this host's share of the next {@code count} requests, and returns the time from the first
   * to the last.
   */
  private long send(Arrivals arrivals, long count, long start, Tally tally, ProgressBar progress) {
    double total = scenario.workload().warmup() + scenario.workload().requests();
    long first = 0;
    long last = 0;
    for (long i = 0; i < count; i++) {
      Arrival arrival = arrivals.next();
      first = i == 0 ? arrival.nanos() : first;
      long due = (long) ((arrival.nanos() - first) / speed);
      connections.runUntil(start + due);

      last = due;
      if (arrival.router() == self) {
        worstLateness = Math.max(worstLateness, connections.clock().now() - start - due);
        consumers.request(arrival, tally, due);
      }
      progress.update(++played / total, () -> "");
    }
    return last;
  }

  private long served() {
    return producers.stream().mapToLong(Producer::served).sum();
  }
}
