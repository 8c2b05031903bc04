package cairn.tools.lab.scenario;

import cairn.forwarder.daemon.config.StoreSection;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.TextFiles;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** Reads a scenario, and checks its network and workload before anything runs. */
public final class ScenarioFile {
  static final Keys KEYS =
      Keys.ofScenario("")
          .key(
              "network",
              Keys.NEEDED,
              "a network or topology file, a network written in place, or a file or generator with options")
          .key("workload", Keys.NEEDED, "what consumers ask for")
          .key(
              "strategies",
              "for `cairn lab`",
              "a list of caching strategies: a name, or `{name: NAME, label: LABEL, PARAMETER: VALUE}`. An entry may have its own value for each of the next six keys")
          .and(StoreSection.KEYS)
          .key("disk", "gives each router that stores a second tier")
          .key("forwarding", "`best-route`", "a forwarding strategy")
          .key("sweep", "lists of values, of which every combination runs")
          .key(
              "rank-by",
              "`latency`",
              "orders the table: also `p99-latency`, `hit-ratio`, `byte-hit-ratio`, `object-hit-ratio`, `link-load` or `origin-traffic`")
          .key("events", "a list of failures, losses and moves")
          .key(
              "planning-time",
              "`0s`",
              "the virtual time that a strategy takes for each computation off the forwarding thread, such as a plan")
          .key(
              "skip-idle",
              "`true`",
              "whether to jump over times without requests, once an hour of such time has been played. A gap must last a second in a trace, or a minute at a `rate`");

  private ScenarioFile() {}

  /**
   * Reads the file, and tells {@code notes} what was merged, dropped or assumed in the network and
   * the workload.
   */
  public static Scenario read(Path file, Consumer<String> notes) {
    String text = TextFiles.read(file);
    YamlNode root =
        YamlNode.parse(
            text, file.toString(), Objects.requireNonNullElse(file.getParent(), Path.of("")));
    YamlSection section = root.section(KEYS);
    VariantReader reader = new VariantReader(notes);
    Variant unswept = reader.read(Sweep.Point.of(root));
    Ranking ranking =
        section.get("rank-by").map(node -> node.choice(Ranking.class)).orElse(Ranking.LATENCY);
    if (ranking == Ranking.OBJECT_HIT_RATIO && !unswept.workload().fetchesSegments()) {
      throw section
          .require("rank-by")
          .error("only downloads have it; add 'fetch: segments' to the workload");
    }
    List<Variant> variants =
        section
            .get("sweep")
            .map(sweep -> Sweep.read(sweep, root).stream().map(reader::read).toList())
            .orElse(List.of(unswept));
    return new Scenario(file, text, unswept, variants, ranking);
  }
}
