package cairn.tools.scenario;

import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.input.InputException;
import cairn.forwarder.input.Words;
import cairn.forwarder.input.YamlNode;
import cairn.forwarder.input.YamlSection;
import cairn.forwarder.plugins.Catalogue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A scenario's strategies, which are looked up only once they are selected. */
public final class Lineup {
  private static final int MAX_STRATEGIES = 1000;

  private final YamlNode root;
  private final Optional<YamlNode> eviction;
  private final Map<String, YamlNode> byLabel = new LinkedHashMap<>();

  Lineup(YamlNode root, YamlSection file) {
    this.root = root;
    this.eviction = file.get("eviction");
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
  public List<Contender> resolve(Catalogue catalogue, List<String> only) {
    if (byLabel.isEmpty()) {
      throw root.error("'strategies' is missing; add it, such as 'strategies: [lce, lcd]'");
    }
    List<String> chosen = only.stream().map(this::find).toList();
    return byLabel.entrySet().stream()
        .filter(entry -> only.isEmpty() || chosen.contains(entry.getKey()))
        .map(
            entry ->
                new Contender(
                    catalogue.labelledStrategy(entry.getValue()),
                    evictionOf(entry.getValue(), catalogue)))
        .toList();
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

  private EvictionType evictionOf(YamlNode entry, Catalogue catalogue) {
    return Catalogue.valueOf(entry, "eviction")
        .or(() -> eviction)
        .map(catalogue::eviction)
        .orElseGet(() -> catalogue.eviction("lru"));
  }
}
