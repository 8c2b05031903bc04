package cairn.tools.lab.replay;

import cairn.forwarder.packet.Name;
import cairn.tools.lab.replay.RouterLogs.RouterCommand;
import cairn.tools.lab.scenario.Arrival;
import cairn.tools.lab.scenario.RecordedCommand;
import cairn.tools.lab.scenario.RecordedContent;
import cairn.tools.lab.scenario.Workload;
import com.google.common.collect.Lists;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.DoubleToLongFunction;

/**
 * The requests that a replay plays. Those since the routers' settings last changed are measured, so
 * that the replay can be compared with what the routers did. The lab's stores start empty, and
 * unless the routers' did too, earlier requests warm them up.
 *
 * @param warmup how many of the requests are not measured
 */
record Period(List<AnsweredRequest> requests, int warmup, List<RouterCommand> commands) {
  /** A warm-up has at least one in this many requests, and so has the part that is measured. */
  private static final int LEAST_PART = 5;

  private static final long PRELOAD_GAP_NANOS = TimeUnit.MICROSECONDS.toNanos(200);

  /** Commands from before the first request are repeated at most this many seconds ahead of it. */
  private static final double MAX_LEAD = 30;

  static Period of(List<AnsweredRequest> all, RouterLogs logs, Consumer<String> notes) {
    Collection<RouterHistory> routers = logs.routers.values();
    DoubleSummaryStatistics changes =
        routers.stream().mapToDouble(router -> router.setup.since()).summaryStatistics();
    List<AnsweredRequest> sinceFirstChange = from(changes.getMin(), all);
    if (routers.stream().allMatch(RouterHistory::startsCold)
        && !(logs.isOverLimit() && sinceFirstChange.size() == all.size())
        && !sinceFirstChange.isEmpty()
        && (sinceFirstChange.size() == all.size() || startsTogether(changes, all))) {
      return new Period(sinceFirstChange, 0, logs.commandsSince(changes.getMin()));
    }
    // A busy router's log rotates sooner, and before its start the others show only part of the
    // demand.
    double common =
        routers.stream()
            .filter(RouterHistory::lacksItsStart)
            .mapToDouble(router -> router.firstRequestAt)
            .max()
            .orElse(0);
    List<AnsweredRequest> covered = from(common, all).isEmpty() ? all : from(common, all);
    int least = covered.size() / LEAST_PART;
    int current = from(changes.getMax(), covered).size();
    if (current <= least) {
      notes.accept(
          "few requests came after the latest start or change of a router, so earlier ones are measured too");
      return new Period(covered, least, logs.commandsSince(0));
    }
    return new Period(covered, Math.max(least, covered.size() - current), logs.commandsSince(0));
  }

  /** Whether few requests came between the first router's start and the last one's. */
  private static boolean startsTogether(DoubleSummaryStatistics starts, List<AnsweredRequest> all) {
    int afterLast = from(starts.getMax(), all).size();
    return from(starts.getMin(), all).size() - afterLast <= afterLast / LEAST_PART;
  }

  private static List<AnsweredRequest> from(double time, List<AnsweredRequest> requests) {
    int before = (int) requests.stream().takeWhile(request -> request.time() < time).count();
    return requests.subList(before, requests.size());
  }

  List<AnsweredRequest> measured() {
    return requests.subList(warmup, requests.size());
  }

  Workload toWorkload() {
    RecordedContent content = new RecordedContent();
    List<Arrival> arrivals = new ArrayList<>();
    for (AnsweredRequest stored : Lists.reverse(storedBefore())) {
      arrivals.add(
          new Arrival(arrivals.size() * PRELOAD_GAP_NANOS, stored.router(), stored.name(), 0));
    }
    int preloaded = arrivals.size();
    double first = requests.get(0).time();
    double start =
        commands.isEmpty()
            ? first
            : Doubles.constrainToRange(commands.get(0).time(), first - MAX_LEAD, first);
    DoubleToLongFunction nanosOf =
        time -> preloaded * PRELOAD_GAP_NANOS + Math.round(Math.max(0, time - start) * 1e6) * 1000;
    for (AnsweredRequest each : requests) {
      content.add(each.name(), each.size(), each.freshnessMs(), each.lastSegment());
      arrivals.add(
          new Arrival(
              nanosOf.applyAsLong(each.time()),
              each.router(),
              each.name(),
              each.size(),
              each.mustBeFresh(),
              each.suffixLength()));
    }
    List<RecordedCommand> timed = new ArrayList<>();
    for (RouterCommand each : commands) {
      timed.add(
          new RecordedCommand(nanosOf.applyAsLong(each.time()), each.router(), each.command()));
    }
    return Workload.ofRecorded(arrivals, preloaded + warmup, content, timed);
  }

  /**
   * The first request for each packet that must have been stored before the logs began, or by a
   * warm that no log tells of: it was a hit, and so was the first for its object. The warm-up
   * fetches these first. A hit on a later segment of an object that missed is left out, as the
   * strategy prefetched it.
   */
  private List<AnsweredRequest> storedBefore() {
    Map<Name, Boolean> objectsFirstHit = new HashMap<>();
    Map<Name, Double> warmedAt = new HashMap<>();
    for (RouterCommand each : commands) {
      if (each.command().packets() > 0) {
        warmedAt.putIfAbsent(RecordedContent.objectOf(each.command().name()), each.time());
      }
    }
    Set<Name> seen = new HashSet<>();
    List<AnsweredRequest> stored = new ArrayList<>();
    for (AnsweredRequest request : requests) {
      boolean wasStored =
          objectsFirstHit.computeIfAbsent(
              RecordedContent.objectOf(request.name()),
              object ->
                  request.isHit()
                      && request.time() < warmedAt.getOrDefault(object, Double.MAX_VALUE));
      if (wasStored && seen.add(request.name()) && request.isHit()) {
        stored.add(request);
      }
    }
    return stored;
  }
}
