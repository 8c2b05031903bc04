package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Splitter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the commands of docs/walk-through.md, as they stand there. */
@Tag("interop")
class WalkThroughIT {
  private static final Path PAGE = Host.HOME.resolve("docs/walk-through.md");
  private static final Splitter WORDS = Splitter.on(' ').omitEmptyStrings().trimResults();
  private static final int REQUESTS = 16_000;

  /** The last probes may still be on their way when the ping is stopped. */
  private static final int PROBES_IN_FLIGHT = 10;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"lce", "hash-routing", "adaptive"})
  void everyJobEndsAsThePageSays(String strategy) throws IOException {
    String output = runPage(strategy);

    assertThat(folder.resolve("r1.log")).content().contains("with " + strategy);
    assertThat(output)
        .containsPattern("(?m)^r4 +125 +125 +\\d+ +125 +0 .* 125 +1$")
        .contains("second edition")
        .containsPattern("r4 +done +2[56]\nr5 +silent +-\nexit status 1")
        .contains("no router that answered holds anything under /demo/site/draft.pdf")
        .containsPattern("(?m)^r5 +125 +125 +\\d+ +0 +125 .* 125 +1$");
    keyChangeLostNoProbe();
    adviceCameTrue(strategy, output);
  }

  private void keyChangeLostNoProbe() throws IOException {
    String log = Files.readString(folder.resolve("ping.log"));
    List<Integer> answered =
        find("content from /probe: seq=(\\d+)", log).stream()
            .map(line -> Integer.valueOf(line.group(1)))
            .sorted()
            .toList();
    int last = answered.get(answered.size() - 1);
    assertThat(log).contains(" 0 nacked, 0 timed out");
    assertThat(answered)
        .containsAll(IntStream.rangeClosed(1, last - PROBES_IN_FLIGHT).boxed().toList());
  }

  /** The page prints the domain's totals before the first load, and after each. */
  private void adviceCameTrue(String strategy, String output) {
    String best = find("(?m)^  strategy: (.*)", output).get(0).group(1);
    List<String> ran = best.equals(strategy) ? List.of(strategy) : List.of(strategy, best);
    List<MatchResult> totals = find("hit ratio .*%: (\\d+) of (\\d+) requests", output);
    assertThat(totals).hasSize(1 + ran.size());
    for (int i = 0; i < ran.size(); i++) {
      assertThat(increase(totals, i, 2)).as("requests under %s", ran.get(i)).isEqualTo(REQUESTS);
      double live = 100.0 * increase(totals, i, 1) / REQUESTS;
      double advised =
          Double.parseDouble(
              find("(?m)^1x +" + ran.get(i) + " +([\\d.]+)%", output).get(0).group(1));
      System.out.printf("%s: %s had %.1f%%, advised %.1f%%%n", strategy, ran.get(i), live, advised);
      assertThat(advised)
          .as("hit ratio of %s%n%s", ran.get(i), output)
          .isCloseTo(live, within(3.0));
    }
  }

  private static long increase(List<MatchResult> totals, int from, int group) {
    return Long.parseLong(totals.get(from + 1).group(group))
        - Long.parseLong(totals.get(from).group(group));
  }

  private String runPage(String strategy) throws IOException {
    Host.assumeOnPath("unshare", "ip", "mount", "bash", "diff", "xargs");
    String shell = blocks("console").strip();
    assumeTrue(run(shell + " -c true").status() == 0, "namespaces are not allowed here");
    String script = blocks("sh");
    assertThat(script).containsOnlyOnce("strategy=lce\n");
    Files.writeString(
        folder.resolve("page.sh"), script.replace("strategy=lce\n", "strategy=" + strategy + "\n"));
    try (Program page = run(shell + " -e page.sh")) {
      return page.succeeds();
    }
  }

  private Program run(String command) {
    String path = Host.CAIRN.getParent() + File.pathSeparator + System.getenv("PATH");
    return Program.start(folder, Map.of("PATH", path), WORDS.splitToList(command).toArray());
  }

  private static String blocks(String language) throws IOException {
    return find("(?s)```" + language + "\n(.*?)```", Files.readString(PAGE)).stream()
        .map(block -> block.group(1))
        .collect(Collectors.joining());
  }

  private static List<MatchResult> find(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().toList();
  }
}
