package cairn.tools.operations.nfdconf;

import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.core.plugin.hosting.StoreGate;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.core.plugin.loading.NfdStrategyNames;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;

/** Translates a whole {@code nfd.conf}, and optionally a start script, into Cairn's config. */
final class Translation {
  private static final ImmutableList<String> SECTIONS =
      ImmutableList.of(
          "general", "log", "forwarder", "tables", "face_system", "authorizations", "rib");
  private static final Catalogue INSTALLED = Catalogue.load(List.of());

  private final TranslationNotes notes = new TranslationNotes();
  private final FaceSystem faceSystem = new FaceSystem(notes);
  private final Security security = new Security(notes);
  private final Map<String, Object> cache = new LinkedHashMap<>();
  private final Map<String, Object> forwarding = new LinkedHashMap<>();
  private final Map<String, Object> choices = new LinkedHashMap<>();
  private final List<Map<String, Object>> routes = new ArrayList<>();
  private final List<TranslationNotes.Loss> losses;

  Translation(Path file, @Nullable Path script) {
    InfoNode root = InfoFile.read(file);
    if (SECTIONS.stream().allMatch(section -> root.find(section).isEmpty())) {
      throw new InputException(
          file, "it has none of NFD's sections, such as face_system; name an nfd.conf");
    }
    for (InfoNode section : root.children) {
      switch (Words.normalise(section.key)) {
        case "general" ->
            section.children.forEach(
                node ->
                    notes.lose(node, "set the user and group in the service that starts Cairn"));
        case "log" -> log(section);
        case "forwarder" ->
            notes
                .number(section, "default_hop_limit", 0, 255)
                .filter(hops -> hops > 0)
                .ifPresent(hops -> forwarding.put("hop-limit", hops));
        case "tables" -> tables(section);
        case "face-system" -> faceSystem.read(section);
        case "authorizations", "rib" -> {}
        default -> notes.lose(section, Words.unknown("section", section.key, SECTIONS));
      }
    }
    security.read(root);
    if (script != null) {
      script(script);
    }
    if (!choices.isEmpty()) {
      forwarding.put("prefixes", choices);
    }
    losses = notes.close(root);
  }

  private void script(Path file) {
    NfdcScript script =
        new NfdcScript(file, notes, this::choose, prefix -> choices.remove(prefix.toString()));
    script.read();
    if (!script.peers.isEmpty()) {
      faceSystem.faces.put("peers", List.copyOf(script.peers.values()));
    }
    routes.addAll(script.routes);
  }

  List<TranslationNotes.Loss> losses() {
    return losses;
  }

  String toYaml() {
    Map<String, Object> config = new LinkedHashMap<>();
    // An empty listen section is written too, or Cairn would open its default sockets.
    config.put("listen", faceSystem.listen);
    ImmutableMap.of(
            "faces",
            faceSystem.faces,
            "cache",
            cache,
            "forwarding",
            forwarding,
            "management",
            security.management,
            "readvertise",
            security.readvertise)
        .forEach(
            (key, section) -> {
              if (!section.isEmpty()) {
                config.put(key, section);
              }
            });
    if (!routes.isEmpty()) {
      config.put("routes", routes);
    }
    DumperOptions options = new DumperOptions();
    options.setDefaultFlowStyle(DumperOptions.FlowStyle.BLOCK);
    options.setSplitLines(false);
    options.setDereferenceAliases(true);
    return new Yaml(options).dump(config);
  }

  private void log(InfoNode log) {
    String reason = "set the level for all of Cairn in the environment variable CAIRN_LOG";
    notes.expect(log, "default_level", "info", reason);
    log.children.stream()
        .filter(node -> !log.all("default_level").contains(node))
        .forEach(node -> notes.lose(node, reason));
  }

  private void tables(InfoNode tables) {
    notes
        .number(tables, "cs_max_packets", 0, NetworkBuilder.MAX_CAPACITY)
        .ifPresent(packets -> cache.put("capacity", packets));
    notes.take(tables, "cs_policy").ifPresent(this::policy);
    cache.put("strategy", "lce");
    notes
        .take(tables, "cs_unsolicited_policy")
        .map(node -> node.as(text -> Values.choice(text, StoreGate.Unsolicited.class)))
        .filter(policy -> policy != StoreGate.Unsolicited.DROP_ALL)
        .ifPresent(policy -> cache.put("unsolicited", Words.of(policy)));
    tables.find("strategy_choice").ifPresent(section -> section.children.forEach(this::choose));
    notes
        .take(tables, "network_region")
        .filter(section -> !section.children.isEmpty())
        .ifPresent(
            section ->
                forwarding.put(
                    "regions",
                    section.children.stream()
                        .map(region -> region.keyAsName().toString())
                        .toList()));
  }

  private void policy(InfoNode policy) {
    switch (Words.normalise(policy.value)) {
      case "lru" -> cache.put("eviction", "lru");
      case "priority-fifo" -> cache.put("eviction", "priority-fifo");
      default -> notes.lose(policy, "it became lru; 'cairn strategies' lists the others");
    }
  }

  private void choose(InfoNode choice) {
    choose(notes.carry(choice).keyAsName(), choice.value)
        .ifPresent(reason -> notes.lose(choice, reason));
  }

  /** Sets a prefix's forwarding strategy, and returns what could not be carried over. */
  private Optional<String> choose(Name prefix, String strategy) {
    List<String> ignored = new ArrayList<>();
    try {
      Name name = Values.name(strategy);
      ForwardingType type =
          NfdStrategyNames.find(INSTALLED, name)
              .orElseThrow(() -> new InputException("'cairn strategies' lists no such strategy"));
      ForwardingSpec spec = NfdStrategyNames.resolve(type, name, ignored::add);
      Map<String, String> entry = new LinkedHashMap<>(Map.of("name", type.name()));
      entry.putAll(spec.settings().given());
      choices.put(prefix.toString(), entry.size() == 1 ? type.name() : entry);
    } catch (InputException | IllegalArgumentException e) {
      choices.put(prefix.toString(), "best-route");
      return Optional.of("it became best-route; " + e.getMessage());
    }
    return ignored.isEmpty()
        ? Optional.empty()
        : Optional.of("the strategy has no " + String.join(" or ", ignored));
  }
}
