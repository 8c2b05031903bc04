package cairn.tools.lab.scenario;

import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.PluginType;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.daemon.config.StoreSection;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/** A scenario's strategies, which are looked up only once they are selected. */
public final class StrategyList {
  private static final int MAX_STRATEGIES = 1000;

  private final YamlNode root;
  private final YamlSection file;
  private final Map<String, YamlNode> swept;
  private final Map<Integer, Long> cacheBytes;
  private final Map<String, YamlNode> byLabel = new LinkedHashMap<>();

  /** Each of {@code swept} is given to every plug-in that has a parameter of that name. */
  StrategyList(
      YamlNode root, YamlSection file, Map<String, YamlNode> swept, Map<Integer, Long> cacheBytes) {
    this.swept = swept;
    this.cacheBytes = cacheBytes;
    this.root = root;
    this.file = file;
    for (YamlNode entry : file.items("strategies")) {
      String label = Catalogue.labelOf(entry);
      YamlNode earlier = byLabel.put(label, entry);
      if (earlier != null) {
        throw entry.error(
            "the label "
                + Words.quote(label)
                + " is already used on line "
                + earlier.line()
                + "; give one of them its own 'label'");
      }
      if (byLabel.size() > MAX_STRATEGIES) {
        throw entry.error("a scenario has at most " + MAX_STRATEGIES + " strategies");
      }
    }
  }

  /** Returns a list that only gives the order of these labels, for strategies made in code. */
  public static StrategyList ofLabels(List<String> labels) {
    YamlNode root = YamlNode.parse("strategies: " + labels, "labels");
    return new StrategyList(root, root.section(ScenarioFile.KEYS), Map.of(), Map.of());
  }

  public List<String> labels() {
    return List.copyOf(byLabel.keySet());
  }

  /**
   * Looks up the strategies with these labels, or all if none is given, in the scenario's order.
   */
  public List<ComparedStrategy> resolve(Catalogue catalogue, List<String> only) {
    if (byLabel.isEmpty()) {
      throw root.error("'strategies' is missing; add it, such as 'strategies: [lce, lcd]'");
    }
    checkSwept(catalogue);
    List<String> chosen = only.stream().map(this::find).toList();
    return byLabel.entrySet().stream()
        .filter(entry -> only.isEmpty() || chosen.contains(entry.getKey()))
        .map(entry -> strategyIn(entry.getValue(), catalogue))
        .toList();
  }

  /** Whether any strategy runs over a store whose size is given in bytes. */
  boolean limitsBytes() {
    return Stream.of("max-size", "disk")
        .anyMatch(
            key ->
                file.get(key).isPresent()
                    || byLabel.values().stream()
                        .anyMatch(entry -> Catalogue.valueOf(entry, key).isPresent()));
  }

  private String find(String label) {
    return byLabel.containsKey(label)
        ? label
        : labels().stream()
            .filter(known -> Words.normalise(known).equals(Words.normalise(label)))
            .findFirst()
            .orElseThrow(
                () -> new InputException("--only: " + Words.unknown("label", label, labels())));
  }

  private ComparedStrategy strategyIn(YamlNode entry, Catalogue catalogue) {
    StrategySpec strategy = catalogue.labelledStrategy(withSwept(entry, catalogue.strategies()));
    // A strategy's own parameter of the same name is not the store's.
    Function<String, Optional<YamlNode>> keys =
        key ->
            Catalogue.valueOf(entry, key)
                .filter(
                    value ->
                        key.equals("eviction") || !strategy.settings().given().containsKey(key))
                .or(() -> file.get(key));
    EvictionType eviction =
        keys.apply("eviction")
            .map(node -> catalogue.eviction(withSwept(node, catalogue.evictions())))
            .orElseGet(() -> catalogue.eviction("lru"));
    Optional<LabDisk> disk = keys.apply("disk").map(LabDisk::read);
    return new ComparedStrategy(
        strategy,
        eviction,
        StoreSection.read(keys, catalogue, eviction)
            .withDiskBytes(disk.map(LabDisk::size).orElse(0L)),
        disk,
        keys.apply("forwarding")
            .map(node -> catalogue.forwarding(withSwept(node, catalogue.forwardings())))
            .orElse(ForwardingSpec.BEST_ROUTE),
        cacheBytes,
        Map.of(),
        false);
  }

  /** The scenario's own {@code max-size}, which holds for a strategy that has none. */
  public long maxBytes() {
    return file.get("max-size")
        .map(node -> node.as(text -> Values.byteSize(text, 0, StoreSection.MAX_BYTES)))
        .orElse(StoreSection.MAX_BYTES);
  }

  private YamlNode withSwept(YamlNode entry, List<? extends PluginType> types) {
    YamlNode result = entry;
    for (String parameter : parametersOf(entry, types).filter(swept::containsKey).toList()) {
      result = result.asMap("name").with(parameter, swept.get(parameter));
    }
    return result;
  }

  private static Stream<String> parametersOf(YamlNode entry, List<? extends PluginType> types) {
    String name = Words.normalise(Catalogue.valueOf(entry, "name").orElse(entry).toString());
    return types.stream()
        .filter(type -> type.name().equals(name))
        .flatMap(type -> type.parameters().stream())
        .map(Parameter::name);
  }

  /** Refuses a swept parameter that nothing in the scenario has, as it would change nothing. */
  private void checkSwept(Catalogue catalogue) {
    Set<String> known = new TreeSet<>(List.of("cache", "alpha", "rate", "seed"));
    for (YamlNode entry : swept.isEmpty() ? List.<YamlNode>of() : byLabel.values()) {
      parametersOf(entry, catalogue.strategies()).forEach(known::add);
      Map.<String, List<? extends PluginType>>of(
              "eviction", catalogue.evictions(), "forwarding", catalogue.forwardings())
          .forEach(
              (key, types) ->
                  Catalogue.valueOf(entry, key)
                      .or(() -> file.get(key))
                      .ifPresent(node -> parametersOf(node, types).forEach(known::add)));
    }
    swept.forEach(
        (key, value) -> {
          if (!known.contains(key)) {
            throw value.error(
                Words.unknown("key", key, known)
                    + " (any other scenario key goes by its path, such as workload.payload)");
          }
        });
  }
}
