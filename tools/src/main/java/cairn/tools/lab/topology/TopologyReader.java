package cairn.tools.lab.topology;

import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.network.NetworkFile;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import cairn.tools.lab.text.PublishedFile;
import java.nio.file.Path;
import java.text.Normalizer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a scenario's {@code network}: a file, a network written in place, or a file or generator
 * with options. {@code cairn network} takes the same options as flags.
 */
public final class TopologyReader {
  private static final int ASSUMED_CACHE = 100;
  private static final Duration ASSUMED_ORIGIN_DELAY = Duration.ofMillis(34);
  private static final Keys KEYS =
      Keys.ofScenario("network")
          .key("file", "a network file or a topology in another format")
          .key("generate", "instead of a file: `line`, `tree`, `random-tree` or `scale-free`")
          .key("routers", "how many to generate")
          .key(
              "degree",
              "2",
              "the children of a tree's router, or the links of a new scale-free one")
          .key(
              "seed",
              "1",
              "for random shapes. Random origins follow both this and the workload's seed")
          .key("delay", "replaces every link's delay")
          .key(
              "capacities",
              "`true`",
              "whether imported links keep bandwidth and queue. Without `fetch: segments` the default is `false` for GraphML and Mini-NDN")
          .key(
              "third-column",
              "`delay`",
              "in an edge list; or `weight`, `bandwidth` (Mbit/s), `distance` (km), `ignored`")
          .key(
              "cache",
              ASSUMED_CACHE + " a router",
              "packets in all caches together; the sizes add up to exactly this. In a scenario, also bytes (`2GB`) or a share of the catalogue (`1%`)")
          .key("cache-placement", "`uniform`", "or in proportion to `degree` or `betweenness`")
          .key("origins", "1", "how many, named `/o0`, `/o1` and so on")
          .key("origin-placement", "`degree`", "at the routers with most links, or `random`")
          .key("origins-at", "named routers, instead of the two above")
          .key("origin-delay", ASSUMED_ORIGIN_DELAY.toMillis() + "ms", "one way");

  /** What a network depends on in the scenario that uses it. */
  public interface Setting {
    /** Converts the cache size of the named router, or of all together if the name is null. */
    default int packets(@Nullable String router, YamlNode size) {
      return NetworkFile.packetsIn(size);
    }

    /** The seed of the run, which changes random origins unless it is 1. */
    default long seed() {
      return 1;
    }
  }

  private enum CachePlacement {
    UNIFORM,
    DEGREE,
    BETWEENNESS
  }

  private enum OriginPlacement {
    DEGREE,
    RANDOM
  }

  private final Function<String, Optional<YamlNode>> options;
  private final Consumer<String> notes;
  private final boolean needsCapacities;
  private Setting setting = new Setting() {};

  /** An imported or generated graph has no caches or origins of its own, so they are assumed. */
  private boolean isBareGraph = true;

  TopologyReader(
      Function<String, Optional<YamlNode>> options,
      boolean needsCapacities,
      Consumer<String> notes) {
    this.options = options;
    this.needsCapacities = needsCapacities;
    this.notes = notes;
  }

  /**
   * Tells {@code notes} what was merged, dropped or assumed. Unless the workload fetches objects,
   * the links of GraphML and Mini-NDN files stay ideal, so that stored scenarios keep their
   * results.
   */
  public static Topology read(
      YamlNode node, boolean fetchesObjects, Setting setting, Consumer<String> notes) {
    TopologyReader plain = new TopologyReader(key -> Optional.empty(), fetchesObjects, notes);
    plain.setting = setting;
    if (!node.isMap()) {
      return plain.fromFile(node.existingFile());
    }
    if (node.entries().stream()
        .anyMatch(
            entry ->
                Words.normalise(entry.key().text()).equals("routers") && entry.value().isMap())) {
      plain.isBareGraph = false;
      return plain.withCachesAndOrigins(NetworkFile.read(node, setting::packets));
    }
    YamlSection section = node.section(KEYS);
    if (section.get("file").isPresent() == section.get("generate").isPresent()) {
      throw node.error("give one of 'file' and 'generate'");
    }
    TopologyReader reader = new TopologyReader(section::get, fetchesObjects, notes);
    reader.setting = setting;
    return section
        .get("file")
        .map(file -> reader.fromFile(file.existingFile()))
        .orElseGet(() -> reader.generated(section.require("generate")));
  }

  Topology fromFile(Path file) {
    refuseKeys("it applies only to a generated network; remove it", "routers", "degree");
    PublishedFile published = new PublishedFile(file);
    String text = published.read();
    Format format = Format.of(new TopologyText(file, text));
    if (format != Format.EDGE_LIST) {
      refuseKeys("it applies only to an edge list; remove it", "third-column");
    }
    published.noteEncoding(notes);
    if (format == Format.CAIRN) {
      refuseKeys("it applies only to an imported file; remove it", "capacities");
      isBareGraph = false;
      return withCachesAndOrigins(
          NetworkFile.read(YamlNode.parse(text, file.toString()), setting::packets));
    }
    ImportedGraph imported = new ImportedGraph(notes);
    boolean isIdealByDefault =
        Importer.read(
            format,
            new TopologyText(file, text),
            options
                .apply("third-column")
                .map(node -> node.choice(EdgeListImporter.ThirdColumn.class)),
            imported);
    Optional<Boolean> chosen = options.apply("capacities").map(YamlNode::flag);
    boolean withCapacities = chosen.orElse(needsCapacities || !isIdealByDefault);
    if (chosen.isEmpty() && !withCapacities && imported.hasCapacities()) {
      notes.accept(
          "links are ideal; 'capacities: true' gives them the bandwidths that the file has");
    }
    try {
      return withCachesAndOrigins(imported.finish(delay("delay").orElse(null), withCapacities));
    } catch (IllegalArgumentException e) {
      throw new InputException(file, String.valueOf(e.getMessage()));
    }
  }

  Topology generated(YamlNode shape) {
    refuseKeys("it applies only to an imported file; remove it", "capacities", "third-column");
    int routers =
        integer("routers", 1, NetworkBuilder.MAX_ROUTERS)
            .orElseThrow(() -> shape.error("'routers' is missing; say how many to make"));
    ImportedGraph imported = new ImportedGraph(notes);
    shape.check(
        () ->
            shape
                .choice(Generator.class)
                .generate(routers, integer("degree", 1, 1000).orElse(2), seed(), imported));
    return withCachesAndOrigins(imported.finish(null, false));
  }

  private Topology withCachesAndOrigins(Network bare) {
    Network network =
        Topology.rebuild(bare, bare::capacity, delay("delay").orElse(null), origins(bare));
    Optional<CachePlacement> placement =
        options.apply("cache-placement").map(node -> node.choice(CachePlacement.class));
    double[] shares =
        IntStream.range(0, network.size())
            .mapToDouble(
                router ->
                    placement
                        .map(by -> share(network, router, by))
                        .orElse((double) network.capacity(router)))
            .toArray();
    Topology topology = new Topology(network, shares);
    Optional<Integer> budget = options.apply("cache").map(size -> setting.packets(null, size));
    if (budget.isEmpty() && isBareGraph) {
      notes.accept(
          "caches are assumed to hold "
              + ASSUMED_CACHE
              + " packets a router; 'cache' sets their total");
      budget = Optional.of(ASSUMED_CACHE * network.size());
    } else if (budget.isEmpty() && placement.isPresent()) {
      budget =
          Optional.of(
              (int)
                  Math.min(
                      NetworkBuilder.MAX_CAPACITY,
                      IntStream.range(0, network.size()).mapToLong(network::capacity).sum()));
    }
    return budget.map(total -> new Topology(topology.withBudget(total), shares)).orElse(topology);
  }

  private static double share(Network network, int router, CachePlacement placement) {
    return switch (placement) {
      case UNIFORM -> 1;
      case DEGREE -> network.linksAt(router).length;
      case BETWEENNESS -> network.betweenness(router);
    };
  }

  private List<Network.Origin> origins(Network network) {
    Optional<Duration> delay = delay("origin-delay");
    boolean placed =
        Stream.of("origins", "origin-placement", "origins-at")
            .anyMatch(key -> options.apply(key).isPresent());
    if (!placed && !isBareGraph) {
      return network.origins().stream()
          .map(
              origin ->
                  new Network.Origin(
                      origin.prefix(), origin.router(), delay.orElse(origin.delay())))
          .toList();
    }
    List<Integer> routers = originRouters(network);
    if (!placed) {
      notes.accept(
          "one origin, /o0, is assumed at "
              + Words.quote(network.name(routers.get(0)))
              + ", which has the most links");
    }
    if (delay.isEmpty()) {
      notes.accept(
          "producers are assumed to be "
              + Values.format(ASSUMED_ORIGIN_DELAY)
              + " from their routers; 'origin-delay' sets this");
    }
    return IntStream.range(0, routers.size())
        .mapToObj(
            i ->
                new Network.Origin(
                    Name.of("/o" + i), routers.get(i), delay.orElse(ASSUMED_ORIGIN_DELAY)))
        .toList();
  }

  private List<Integer> originRouters(Network network) {
    Optional<YamlNode> named = options.apply("origins-at");
    if (named.isPresent()) {
      refuseKeys(
          "'origins-at' already says where the origins are; keep one of the two",
          "origins",
          "origin-placement");
      if (named.get().items().isEmpty()
          || named.get().items().size() > NetworkBuilder.MAX_ORIGINS) {
        throw named.get().error("name 1 to " + NetworkBuilder.MAX_ORIGINS + " routers");
      }
      return named.get().items().stream()
          .map(item -> item.as(name -> routerOf(network, name)))
          .toList();
    }
    List<Integer> routers = new ArrayList<>(IntStream.range(0, network.size()).boxed().toList());
    switch (options
        .apply("origin-placement")
        .map(node -> node.choice(OriginPlacement.class))
        .orElse(OriginPlacement.DEGREE)) {
      case DEGREE ->
          routers.sort(Comparator.comparingInt(router -> -network.linksAt(router).length));
      case RANDOM ->
          Collections.shuffle(
              routers,
              new Random(
                  new SplittableRandom(seed() + ((setting.seed() - 1) << Integer.SIZE))
                      .nextLong()));
    }
    return routers.subList(0, integer("origins", 1, network.size()).orElse(1));
  }

  /** Returns the router's number, or throws {@link IllegalArgumentException} with a suggestion. */
  public static int routerOf(Network network, String name) {
    int router = network.indexOf(name);
    if (router != Network.NONE) {
      return router;
    }
    // Some systems save an accented letter as two characters, and others as one.
    return IntStream.range(0, network.size())
        .filter(other -> composed(network.name(other)).equals(composed(name)))
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException(Words.unknown("router", name, network.names())));
  }

  private static String composed(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  private void refuseKeys(String cause, String... keys) {
    for (String key : keys) {
      options
          .apply(key)
          .ifPresent(
              node -> {
                throw node.error(cause);
              });
    }
  }

  private int seed() {
    return integer("seed", 0, Integer.MAX_VALUE).orElse(1);
  }

  private Optional<Integer> integer(String key, int min, int max) {
    return options.apply(key).map(node -> node.integer(min, max));
  }

  private Optional<Duration> delay(String key) {
    return options
        .apply(key)
        .map(
            node -> {
              if (node.duration().compareTo(NetworkBuilder.MAX_DELAY) > 0) {
                throw node.error("a delay must be from 0 to one hour");
              }
              return node.duration();
            });
  }
}
