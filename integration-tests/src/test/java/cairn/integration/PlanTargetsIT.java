package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.tools.Cairn;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The planned and running latencies on the reference scenarios, as multiples of their bounds. */
@Tag("shared")
@Timeout(600)
class PlanTargetsIT {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** In this process, so that the runs share their compiled code. */
  private static JsonNode cairn(String command, String scenario, String options)
      throws IOException {
    List<String> words =
        new ArrayList<>(
            List.of(command, Host.shared("scenarios/" + scenario + ".yaml").toString(), "--json"));
    words.addAll(Splitter.on(' ').splitToList(options));
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    assertThat(Cairn.run(new PrintWriter(out), new PrintWriter(err), words.toArray(String[]::new)))
        .as(err::toString)
        .isZero();
    return JSON.readTree(out.toString());
  }

  private static JsonNode bounds(String scenario) throws IOException {
    return JSON.readTree(Host.shared("scenarios/" + scenario + ".bounds.json").toFile());
  }

  @ParameterizedTest
  @CsvSource({
    "isp-tree, top-down, 1.10, 0.99999",
    "isp-tree, asymp-opt, 1.025, 0.97",
    "isp-tree, greedy, 1.06,",
    "isp-tree, best, 1.005,",
    "cooperative-20, cooperative-allocation, 1.30,",
    "cooperative-20, dicc, 1.08,",
    "exodus-pops, dicc, 1.08,",
    "cooperative-20, best --routing nearest-replica, 1.03,",
    "exodus-pops, best --routing nearest-replica, 1.03,"
  })
  void planned(String scenario, String algorithm, double latency, Double hits) throws IOException {
    JsonNode plan = cairn("plan", scenario, "--algorithm " + algorithm);
    double least = bounds(scenario).get("min_latency_ms").asDouble();
    double planned = plan.get("mean_latency_ms").asDouble();
    System.out.printf("%s, %s planned: %.3f%n", scenario, algorithm, planned / least);
    assertThat(planned / least).isBetween(0.99999, latency);
    assertThat(plan.get("bound_latency_ms").asDouble()).isBetween(0.999 * least, planned);
    if (hits != null) {
      assertThat(
              plan.get("hit_ratio").asDouble() / bounds(scenario).get("max_hit_ratio").asDouble())
          .isBetween(hits, 1.00001);
    }
  }

  static Stream<Arguments> targets() {
    return Stream.of(
        Arguments.of("isp-tree", Map.of("top-down", 1.10, "asymp-opt", 1.06, "greedy", 1.09)),
        Arguments.of("cooperative-20", Map.of("cooperative-allocation", 1.40, "dicc", 1.20)),
        Arguments.of("exodus-pops", Map.of("dicc", 1.20)));
  }

  @ParameterizedTest
  @MethodSource("targets")
  void running(String scenario, Map<String, Double> targets) throws IOException {
    JsonNode runs =
        cairn("lab", scenario, "--only " + String.join(",", targets.keySet())).get("runs");
    assertThat(runs).hasSize(targets.size());
    for (JsonNode run : runs) {
      String label = run.get("label").asText();
      assertThat(run.get("satisfied")).as(label).isEqualTo(run.get("requests"));
      double ratio =
          run.get("mean_latency_ms").asDouble() / bounds(scenario).get("min_latency_ms").asDouble();
      System.out.printf("%s, %s running: %.3f%n", scenario, label, ratio);
      assertThat(ratio).as(label).isLessThanOrEqualTo(targets.get(label));
    }
  }
}
