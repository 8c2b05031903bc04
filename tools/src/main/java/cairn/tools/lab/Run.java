package cairn.tools.lab;

import cairn.forwarder.network.Network;
import cairn.forwarder.util.time.VirtualScheduler;
import cairn.tools.apps.endpoints.Consumers;
import cairn.tools.apps.endpoints.Content;
import cairn.tools.lab.report.Tally;
import cairn.tools.lab.scenario.Arrival;
import cairn.tools.lab.scenario.Arrivals;
import cairn.tools.lab.scenario.NetworkEvent;
import cairn.tools.lab.scenario.RecordedCommand;
import cairn.tools.lab.scenario.Variant;
import cairn.tools.lab.scenario.Workload;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Plays a workload on a testbed. The network drains between the warm-up and the measured requests,
 * so that every count belongs to one or the other.
 */
final class Run {
  private static final int PROGRESS_STEP = 256;

  private final Network network;
  private final Workload workload;
  private final List<NetworkEvent> events;
  private final Deque<RecordedCommand> commands;
  private final Testbed testbed;
  private final VirtualScheduler clock;
  private final Consumers consumers;
  private final BooleanSupplier isIdle;
  private final @Nullable FutureRequests future;
  private Tally tally;

  Run(Variant variant, Testbed testbed, @Nullable FutureRequests future) {
    this.future = future;
    this.events = variant.events();
    this.network = variant.network();
    this.workload = variant.workload();
    this.commands = new ArrayDeque<>(workload.recordedCommands());
    this.testbed = testbed;
    clock = testbed.clock();
    consumers =
        new Consumers(
            network,
            workload,
            Content.unsigned(workload)::isRight,
            testbed::session,
            testbed.outcomes());
    isIdle = consumers::isIdle;

    tally = Tally.of(network);
  }

  /**
   * Plays the warm-up and then the measured requests, and tells {@code progress} how many more it
   * has sent.
   */
  Tally measure(LongConsumer progress) {
    try (Arrivals arrivals = workload.open()) {
      events.stream()
          .filter(event -> event.at() == null)
          .forEach(event -> testbed.apply(event, tally));
      play(arrivals, workload.warmup(), progress);
      tally = Tally.of(network);
      for (NetworkEvent event : events) {
        if (event.at() != null) {
          clock.schedulePunctually(event.at().toNanos(), () -> testbed.apply(event, tally));
        }
      }
      play(arrivals, workload.requests(), progress);
      return tally;
    }
  }

  private void play(Arrivals arrivals, long count, LongConsumer progress) {
    int step = workload.fetchesSegments() ? 1 : PROGRESS_STEP;
    long first = 0;
    long start = clock.now();
    for (long i = 0; i < count; i++) {
      Arrival arrival = arrivals.next();
      first = i == 0 ? arrival.nanos() : first;
      while (!commands.isEmpty() && commands.element().nanos() <= arrival.nanos()) {
        RecordedCommand command = commands.remove();
        first = i == 0 ? Math.min(first, command.nanos()) : first;
        testbed.runUntil(start + command.nanos() - first, isIdle);
        testbed.repeat(command);
      }
      if (workload.isSequential()) {
        testbed.drain(isIdle);
      } else {
        testbed.runUntil(start + arrival.nanos() - first, isIdle);
      }
      if (future != null) {
        future.onRequest(arrival, clock.now());
      }
      consumers.request(arrival, tally, clock.now() - start);
      if (i % step == step - 1) {
        progress.accept(step);
      }
    }
    testbed.drain(isIdle);
    tally.durationNanos = clock.now() - start;
    testbed.collectInto(tally);
  }
}
