package cairn.tools.lab.report;

import static java.util.Objects.requireNonNullElse;

import cairn.forwarder.router.Version;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A results file. It holds all runs of a scenario, one shard of them, or one host's part of one
 * run.
 *
 * @param version the release that measured them
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Results(
    int format,
    String version,
    String engine,
    List<RunResult> runs,
    @JsonSetter(nulls = Nulls.SET) @Nullable Shard shard,
    @JsonSetter(nulls = Nulls.SET) @Nullable HostPart host,
    ScenarioSummary scenario) {
  public static final int FORMAT = 1;

  /** Says that the file holds shard {@code number} of {@code count} of the runs of these labels. */
  public record Shard(int number, int count, List<String> labels) {}

  /** What one router's host counted, and the routers whose parts complete the run. */
  public record HostPart(String router, List<String> routers, RunKey run, Tally tally) {}

  public static Results ofRuns(
      String engine, ScenarioSummary scenario, List<RunResult> runs, @Nullable Shard shard) {
    return new Results(FORMAT, Version.current(), engine, runs, shard, null, scenario);
  }

  public static Results ofHost(ScenarioSummary scenario, HostPart host) {
    return new Results(FORMAT, Version.current(), "hosts", List.of(), null, host, scenario);
  }

  public Layout layoutOf(RunResult run) {
    return requireNonNullElse(run.layout(), scenario.layout());
  }

  /** The strategies of each point of the sweep, best first. */
  List<StrategySummary> ranked() {
    return StrategySummary.rank(runs, scenario.ranking());
  }

  /** Each metric over the seeds, for every strategy and point of the sweep. */
  @JsonProperty("summary")
  List<Map<String, Object>> summary() {
    return ranked().stream().map(StrategySummary::toJson).toList();
  }
}
