package cairn.tools.traffic;

import cairn.forwarder.accounting.Counter;
import cairn.forwarder.network.Network;
import cairn.tools.console.ProgressBar;
import cairn.tools.endpoints.Consumers;
import cairn.tools.endpoints.Content;
import cairn.tools.endpoints.Reading;
import cairn.tools.report.Tally;
import cairn.tools.scenario.Arrival;
import cairn.tools.scenario.Arrivals;
import cairn.tools.scenario.Scenario;
import cairn.tools.scenario.Workload;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * One host's part of a scenario. Hosts never talk to each other: each draws all the requests and
 * sends its own, so all agree on when the network is quiet, and read their routers then.
 */
final class HostPlay {
  /** For late hosts and clocks that differ, on each side of a reading. */
  static final Duration SLACK = Duration.ofSeconds(2);

  /** Each bucket of the timeline costs a reading. */
  private static final long BUCKET_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /** A reading taken once the requests up to this time had been sent. */
  private record Sample(long sentNanos, Future<Reading> reading) {}

  private final Scenario scenario;
  private final int self;
  private final double speed;
  private final Connections connections;
  private final Meter meter;
  private final Consumers consumers;
  private final List<Producer> producers = new ArrayList<>();
  private final List<Sample> samples = new ArrayList<>();
  private final long quietNanos;
  private long played;
  private long worstLateness;

  HostPlay(Scenario scenario, int self, double speed, Connections connections, Meter meter)
      throws IOException {
    this.scenario = scenario;
    this.self = self;
    this.speed = speed;
    this.connections = connections;
    this.meter = meter;
    Network network = scenario.network();
    Content content = new Content(scenario.workload().payload());
    for (Network.Origin origin : network.origins()) {
      if (origin.router() == self) {
        producers.add(Producer.start(connections, origin.prefix(), content, origin.delay()));
      }
    }
    consumers = connections.consumers(network, self, content::isRight);
    quietNanos = Consumers.longestRoundTrip(network).plus(SLACK).toNanos();
  }

  /** Plays the warm-up from that time on the connections' clock, and then what is measured. */
  Tally play(long start, ProgressBar progress) throws IOException, InterruptedException {
    Workload workload = scenario.workload();
    Tally tally = newTally();
    try (Arrivals arrivals = workload.open()) {
      long warm =
          start + send(arrivals, workload.warmup(), start, newTally(), progress) + quietNanos;
      connections.runUntil(warm);
      samples.clear();
      Future<Reading> before = meter.read();
      tally.originFetches -= served();
      long measured = warm + SLACK.toNanos();
      tally.durationNanos = send(arrivals, workload.requests(), measured, tally, progress);
      connections.runUntil(measured + tally.durationNanos + quietNanos);
      samples.add(new Sample(tally.durationNanos, meter.read()));
      connections.runWhile(() -> !consumers.isIdle());
      tally.originFetches += served();
      addReadings(Meter.await(before), tally);
    }
    return tally;
  }

  /** How far behind its time the latest request was sent. */
  Duration lateness() {
    return Duration.ofNanos(worstLateness);
  }

  private Tally newTally() {
    Tally tally = Tally.of(scenario.network());
    tally.timeline.widthNanos = BUCKET_NANOS;
    return tally;
  }

  /** Returns the time from the first request to the last. */
  private long send(Arrivals arrivals, long count, long start, Tally tally, ProgressBar progress) {
    double total = scenario.workload().warmup() + scenario.workload().requests();
    long first = 0;
    long last = 0;
    for (long i = 0; i < count; i++) {
      Arrival arrival = arrivals.next();
      first = i == 0 ? arrival.nanos() : first;
      long due = (long) ((arrival.nanos() - first) / speed);
      connections.runUntil(start + due);
      if (!tally.timeline.isSameBucket(due, last)) {
        samples.add(new Sample(last, meter.read()));
      }
      last = due;
      if (arrival.router() == self) {
        worstLateness = Math.max(worstLateness, connections.clock().now() - start - due);
        consumers.request(self, arrival.name(), tally, due);
      }
      progress.update(++played / total, () -> "");
    }
    return last;
  }

  private long served() {
    return producers.stream().mapToLong(Producer::served).sum();
  }

  private void addReadings(Reading before, Tally tally) throws IOException, InterruptedException {
    Reading latest = before;
    for (Sample sample : samples) {
      Reading next = Meter.await(sample.reading);
      tally.timeline.at(sample.sentNanos).hits += next.get(Counter.HITS) - latest.get(Counter.HITS);
      latest = next;
    }
    latest.addSince(before, scenario.network().name(self), tally);
  }
}
