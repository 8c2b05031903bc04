package cairn.tools.lab.scenario;

import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.daemon.config.StoreSection;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A scenario's strategies, which are looked up only once they are selected. */
public final class StrategyList {
  private static final int MAX_STRATEGIES = 1000;

  private final YamlNode root;
  private final YamlSection file;
  private final Map<String, YamlNode> byLabel = new LinkedHashMap<>();

  StrategyList(YamlNode root, YamlSection file) {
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

  public List<String> labels() {
    return List.copyOf(byLabel.keySet());
  }

  /** Those with these labels, or all if none is given, in the scenario's order. */
  public List<ComparedStrategy> resolve(Catalogue catalogue, List<String> only) {
    if (byLabel.isEmpty()) {
      throw root.error("'strategies' is missing; add it, such as 'strategies: [lce, lcd]'");
    }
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
    StrategySpec strategy = catalogue.labelledStrategy(entry);
    // A strategy's own parameter of the same name is not the store's.
    Function<String, Optional<YamlNode>> keys =
        key ->
            Catalogue.valueOf(entry, key)
                .filter(
                    value ->
                        key.equals("eviction") || !strategy.settings().given().containsKey(key))
                .or(() -> file.get(key));
    EvictionType eviction =
        keys.apply("eviction").map(catalogue::eviction).orElseGet(() -> catalogue.eviction("lru"));
    Optional<LabDisk> disk = keys.apply("disk").map(LabDisk::read);
    return new ComparedStrategy(
        strategy,
        eviction,
        StoreSection.read(keys, catalogue, eviction)
            .withDiskBytes(disk.map(LabDisk::size).orElse(0L)),
        disk,
        keys.apply("forwarding").map(catalogue::forwarding).orElse(ForwardingSpec.BEST_ROUTE));
  }
}
