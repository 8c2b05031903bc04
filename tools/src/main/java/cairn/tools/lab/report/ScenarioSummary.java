package cairn.tools.lab.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.network.Network;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.scenario.LabLink;
import cairn.tools.lab.scenario.Ranking;
import cairn.tools.lab.scenario.Scenario;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The part of a scenario that is stored with its results, which is enough to draw the report again.
 *
 * @param digest a hash that is equal for results that may be merged
 * @param requests the number measured in each run
 * @param links the names of the two routers of each link
 */
public record ScenarioSummary(
    String file,
    String text,
    String digest,
    long warmup,
    long requests,
    List<RouterSummary> routers,
    List<List<String>> links,
    List<TimedEvent> events,
    @JsonInclude(JsonInclude.Include.NON_NULL) @JsonSetter(nulls = Nulls.SET)
        @Nullable String rankBy) {
  /** A router, with its cache before any sweep and the prefixes that leave the domain there. */
  public record RouterSummary(String name, int cache, List<String> origins) {}

  /** An event, whose time is null if it holds from before the warm-up. */
  public record TimedEvent(
      @JsonSetter(nulls = Nulls.SET) @Nullable Double atSeconds, String description) {}

  public ScenarioSummary withoutEvents() {
    return new ScenarioSummary(
        file, text, digest, warmup, requests, routers, links, List.of(), rankBy);
  }

  Layout layout() {
    return new Layout(routers, links, events);
  }

  /**
   * Results that were stored without a ranking, or with one that is unknown here, go by latency.
   */
  Ranking ranking() {
    return Stream.of(Ranking.values())
        .filter(ranking -> Words.of(ranking).equals(rankBy))
        .findFirst()
        .orElse(Ranking.LATENCY);
  }

  private static String digestOf(Scenario scenario) {
    Network network = scenario.network();
    Hasher hasher =
        Hashing.sha256()
            .newHasher()
            .putString(scenario.text(), UTF_8)
            .putInt(network.fingerprint())
            .putLong(scenario.workload().requests());
    for (int link = 0; link < network.links().size(); link++) {
      // Ideal links add nothing to the digest, so that it matches that of stored parts.
      if (!network.options(link).isIdeal()) {
        LabLink shaped = LabLink.of(network.options(link));
        hasher
            .putInt(link)
            .putLong(shaped.bandwidth().orElse(0))
            .putInt(shaped.queue())
            .putInt(shaped.mtu())
            .putBoolean(shaped.isReliable());
      }
    }
    return hasher.hash().toString();
  }

  public static ScenarioSummary of(Scenario scenario) {
    Layout layout = Layout.of(scenario.unswept());
    return new ScenarioSummary(
        String.valueOf(scenario.file().getFileName()),
        scenario.text(),
        digestOf(scenario),
        scenario.workload().warmup(),
        scenario.workload().requests(),
        layout.routers(),
        layout.links(),
        layout.events(),
        Words.of(scenario.ranking()));
  }
}
