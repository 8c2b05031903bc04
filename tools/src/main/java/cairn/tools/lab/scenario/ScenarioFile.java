package cairn.tools.lab.scenario;

import cairn.forwarder.daemon.config.StoreSection;
import cairn.forwarder.network.Network;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.TextFiles;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import cairn.tools.lab.topology.Topology;
import cairn.tools.lab.topology.TopologyReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** Reads a scenario, and checks its network and workload before anything runs. */
public final class ScenarioFile {
  private static final Keys KEYS =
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
          .key("events", "a list of failures, losses and moves")
          .key(
              "planning-time",
              "`0s`",
              "the virtual time that each piece of a strategy's offloaded work takes")
          .key(
              "skip-idle",
              "`true`",
              "jump over quiet gaps of a second or more in a trace, or of a minute at a `rate`, once an hour of them has been played");

  private ScenarioFile() {}

  /** Tells {@code notes} what was merged, dropped or assumed in the network and the workload. */
  public static Scenario read(Path file, Consumer<String> notes) {
    String text = TextFiles.read(file);
    YamlNode root =
        YamlNode.parse(
            text, file.toString(), Objects.requireNonNullElse(file.getParent(), Path.of("")));
    YamlSection section = root.section(KEYS);
    Topology topology =
        TopologyReader.read(
            section.require("network"),
            WorkloadReader.fetchesSegments(section.require("workload")),
            notes);
    Network network = topology.network();
    if (network.origins().isEmpty()) {
      throw section
          .require("network")
          .error(
              "the network has no origins; add one to it, such as 'origins: [{prefix: /o0, at: r1}]'");
    }
    StrategyList strategyList = new StrategyList(root, section);
    List<NetworkEvent> events = EventReader.read(section.items("events"), network);
    Workload workload = WorkloadReader.read(section.require("workload"), network, notes);
    WorkloadReader.checkDroppedSizes(
        section.require("workload"), workload, strategyList.limitsBytes(), notes);
    List<Variant> variants =
        section
            .get("sweep")
            .map(sweep -> Variant.sweep(sweep, topology, workload))
            .orElse(List.of(new Variant(Map.of(), network, workload)));
    return new Scenario(
        file,
        text,
        network,
        workload,
        strategyList,
        variants,
        events,
        section.get("planning-time").map(YamlNode::duration).orElse(Duration.ZERO),
        section.get("skip-idle").map(YamlNode::flag).orElse(true));
  }
}
