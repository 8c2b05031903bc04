package cairn.tools.lab.replay;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import cairn.forwarder.util.input.Values;
import cairn.tools.console.TextTable;
import cairn.tools.lab.report.Results;
import cairn.tools.lab.report.RunResult;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What the runs of a replay mean for the operator: a table, and the strategy to use. */
public final class Advice {
  /** A replay whose hit ratio is further than this from the routers' own earns a warning. */
  private static final double TOLERANCE = 0.03;

  /** The mean latency counts only answers, so a run that lost more requests is ranked behind. */
  private static final Comparator<RunResult> BEST_FIRST =
      Comparator.comparing((RunResult run) -> run.satisfied() < 0.99 * (double) run.requests())
          .thenComparingDouble(Advice::latencyOf)
          .thenComparingLong(RunResult::originFetches)
          .thenComparingInt(RunResult::index);

  private final Replay replay;
  private final List<RunResult> ranked;
  private final RunResult current;

  public Advice(Replay replay, Results results) {
    this.replay = replay;
    ranked =
        results.runs().stream()
            .sorted(Comparator.comparingDouble(Advice::factorOf).thenComparing(BEST_FIRST))
            .toList();
    current = ranked.stream().filter(run -> run.current() != null).findFirst().orElseThrow();
  }

  /** Says so if the replay does not reproduce what the routers did. */
  public Optional<String> warning() {
    return Math.abs(current.hitRatio() - replay.loggedHitRatio()) <= TOLERANCE
        ? Optional.empty()
        : Optional.of(
            "the replay's hit ratio is %s, but the routers had %s; a log may be missing, or a failure or restart changed the stores"
                .formatted(percent(current.hitRatio()), percent(replay.loggedHitRatio())));
  }

  public void print(PrintWriter out) {
    TextTable table =
        new TextTable("Stores", "Strategy", "Hit ratio", "Latency (ms)", "Origin fetches", "");
    for (RunResult run : ranked) {
      table.add(
          Values.format(factorOf(run)) + "x",
          run.label(),
          percent(run.hitRatio()),
          millis(latencyOf(run)),
          run.originFetches(),
          run.current() == null ? "" : "now");
    }
    table.print(out);
    out.println();
    out.printf(
        "The routers had a hit ratio of %s and a latency of %s ms over these %s requests.%n",
        percent(replay.loggedHitRatio()), millis(replay.loggedLatencyMs()), current.requests());
    RunResult best = ranked.stream().filter(run -> factorOf(run) == 1).findFirst().orElseThrow();
    if (best.current() != null) {
      out.println("With the present stores, the present strategy is the best. Keep:");
    } else {
      out.printf(
          "With the present stores, %s is the best: %s ms instead of %s, and %s origin fetches instead of %s.%n",
          best.label(),
          millis(latencyOf(best)),
          millis(latencyOf(current)),
          best.originFetches(),
          current.originFetches());
      out.printf(
          "Put this in every router's config%s, and reload:%n",
          replay.hasPrefixStrategies() ? " in place of cache.prefixes" : "");
    }
    out.printf("%ncache:%n  strategy: %s%n", best.strategy().replaceFirst(" over .*", ""));
  }

  private static double factorOf(RunResult run) {
    return (Double) requireNonNull(run.sweep().get(Replay.STORE_SIZE));
  }

  private static double latencyOf(RunResult run) {
    return requireNonNullElse(run.meanLatencyMs(), Double.NaN);
  }

  private static String percent(double ratio) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * ratio);
  }

  private static String millis(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }
}
