package cairn.tools.lab.topology;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.network.Network;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cairn network}. Its options are read by name, exactly as a scenario's keys are. */
@Command(
    name = "network",
    sortOptions = false,
    description = "Import, generate or check a topology, and print it as a network file.")
public final class NetworkCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description =
          "A network file, or GraphML, GML, node-link JSON, ndnSIM, Mini-NDN, Rocketfuel, BRITE, SNDlib, fnss, Repetita, Abilene or an edge list.")
  private @Nullable Path file;

  @Option(names = "--json", description = "Print a summary as JSON instead.")
  private boolean json;

  @Mixin final ScenarioKeys keys = new ScenarioKeys();

  /** The options that a scenario's {@code network} has as keys. */
  static final class ScenarioKeys {
    @Option(
        names = "--generate",
        paramLabel = "SHAPE",
        description = "Instead of a file: line, tree, random-tree or scale-free.")
    @Nullable String generate;

    @Option(names = "--routers", paramLabel = "N", description = "How many routers to generate.")
    @Nullable String routers;

    @Option(
        names = "--degree",
        paramLabel = "N",
        description = "Children of a tree's router, or links of a new scale-free one (default 2).")
    @Nullable String degree;

    @Option(
        names = "--seed",
        paramLabel = "N",
        description = "For random shapes and origins (default 1).")
    @Nullable String seed;

    @Option(
        names = "--delay",
        paramLabel = "TIME",
        description = "Give every link this one-way delay.")
    @Nullable String delay;

    @Option(
        names = "--capacities",
        paramLabel = "true|false",
        description = "Whether imported links keep their bandwidths and queues (default true).")
    @Nullable String capacities;

    @Option(
        names = "--third-column",
        paramLabel = "WHAT",
        description =
            "In an edge list: delay (ms), weight, bandwidth (Mbit/s), distance (km) or ignored.")
    @Nullable String thirdColumn;

    @Option(
        names = "--cache",
        paramLabel = "N",
        description = "Packets that all the caches hold together.")
    @Nullable String cache;

    @Option(
        names = "--cache-placement",
        paramLabel = "HOW",
        description =
            "Divide that room equally (uniform), or in proportion to each router's degree or betweenness.")
    @Nullable String cachePlacement;

    @Option(
        names = "--origins",
        paramLabel = "N",
        description = "Place this many origins, named /o0, /o1 and so on.")
    @Nullable String origins;

    @Option(
        names = "--origin-placement",
        paramLabel = "HOW",
        description =
            "Put them at the routers with most links (degree, the default), or at random ones (random).")
    @Nullable String originPlacement;

    @Option(
        names = "--origins-at",
        paramLabel = "ROUTER",
        description = "Place an origin at this router; may be repeated.")
    String @Nullable [] originsAt;

    @Option(
        names = "--origin-delay",
        paramLabel = "TIME",
        description = "One-way delay from an origin's router to its producer.")
    @Nullable String originDelay;
  }

  @Override
  public Integer call() {
    CommandLine line = requireNonNull(spec).commandLine();
    Optional<YamlNode> shape = option("generate");
    if (shape.isPresent() == (file != null)) {
      throw new CommandLine.ParameterException(line, "give either a FILE or --generate SHAPE");
    }
    List<String> notes = new ArrayList<>();
    Network network = read(shape, notes);
    long cutOff =
        IntStream.range(0, network.size())
            .filter(router -> !network.paths().isReachable(0, router))
            .count();
    if (cutOff > 0) {
      notes.add(
          "the network is not connected: "
              + cutOff
              + " of its routers cannot reach "
              + Words.quote(network.name(0)));
    }
    notes.forEach(note -> line.getErr().println("note: " + note));
    line.getOut()
        .print(json ? summary(network, cutOff == 0, notes) + "\n" : NetworkWriter.toYaml(network));
    return 0;
  }

  private Network read(Optional<YamlNode> shape, List<String> notes) {
    TopologyReader reader = new TopologyReader(this::option, true, notes::add);
    try {
      return (file == null ? reader.generated(shape.orElseThrow()) : reader.fromFile(file))
          .network();
    } catch (InputException e) {
      // An option is read as a file of one line, whose number would mean nothing.
      throw new InputException(
          String.valueOf(e.getMessage()).replaceFirst("^(--[\\w-]+):1:", "$1:"));
    }
  }

  private Optional<YamlNode> option(String key) {
    OptionSpec option =
        requireNonNull(spec).commandLine().getParseResult().matchedOption("--" + key);
    if (option == null) {
      return Optional.empty();
    }
    String values =
        option.originalStringValues().stream()
            .map(NetworkWriter::scalar)
            .collect(Collectors.joining(", "));
    return Optional.of(
        YamlNode.parse(option.isMultiValue() ? "[" + values + "]" : values, "--" + key));
  }

  private static String summary(Network network, boolean connected, List<String> notes) {
    ObjectNode summary =
        JsonNodeFactory.instance
            .objectNode()
            .put("routers", network.size())
            .put("links", network.links().size())
            .put("origins", network.origins().size())
            .put(
                "caches",
                IntStream.range(0, network.size())
                    .filter(router -> network.capacity(router) > 0)
                    .count())
            .put(
                "total_cache",
                IntStream.range(0, network.size()).mapToLong(network::capacity).sum())
            .put("diameter", network.paths().diameter())
            .put("connected", connected);
    notes.forEach(summary.putArray("notes")::add);
    return summary.toPrettyString();
  }
}
