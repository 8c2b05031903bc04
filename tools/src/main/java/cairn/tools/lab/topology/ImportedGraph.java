package cairn.tools.lab.topology;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import cairn.forwarder.network.LinkOptions;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;
import org.jspecify.annotations.Nullable;

/**
 * Collects the nodes and links that an importer finds, and turns them into a network. It merges
 * parallel links, drops loops and unconnected parts, and fills in missing delays, with a note for
 * each change.
 */
final class ImportedGraph {
  static final Duration ASSUMED_DELAY = Duration.ofMillis(2);

  private static final int MAX_RENAMINGS_NOTED = 3;

  private final Consumer<String> notes;
  private final Map<String, String> labels = new LinkedHashMap<>();
  private final Map<Set<String>, ParallelLinks> parallelLinks = new LinkedHashMap<>();
  private final Set<String> noted = new HashSet<>();
  private int merged;
  private int loops;

  ImportedGraph(Consumer<String> notes) {
    this.notes = notes;
  }

  void note(String text) {
    noteOnce(text, text);
  }

  /** Notes only the first text on a topic. */
  void noteOnce(String topic, String text) {
    if (noted.add(topic)) {
      notes.accept(Words.printable(text));
    }
  }

  /** Adds a note such as "3 links dropped", unless the count is 0. */
  void note(long count, String thing, String text) {
    if (count > 0) {
      note(Words.count(count, thing) + " " + text);
    }
  }

  boolean has(String id) {
    return labels.containsKey(id);
  }

  void node(String id, String label) {
    checkArgument(!has(id), "node %s is given twice; keep one", Words.quote(id));
    checkArgument(
        labels.size() < NetworkBuilder.MAX_ROUTERS,
        "a network has at most %s routers",
        NetworkBuilder.MAX_ROUTERS);
    String name = Words.printable((label.isBlank() ? id : label).strip().replaceAll("\\s+", " "));
    checkArgument(
        !name.isEmpty() && name.length() <= NetworkBuilder.MAX_NAME_LENGTH,
        "a router's name must be 1 to %s characters",
        NetworkBuilder.MAX_NAME_LENGTH);
    labels.put(id, name);
  }

  void nodeIfNew(String id) {
    if (!has(id)) {
      node(id, id);
    }
  }

  /** Adds a link. Of several between the same two nodes, the one of least delay stays. */
  void edge(ImportedEdge edge) {
    Duration delay = edge.delay();
    for (String end : List.of(edge.a(), edge.b())) {
      if (!has(end)) {
        throw new IllegalArgumentException(Words.unknown("node", end, labels.keySet()));
      }
    }
    checkArgument(
        parallelLinks.size() < NetworkBuilder.MAX_LINKS,
        "a network has at most %s links",
        NetworkBuilder.MAX_LINKS);
    checkArgument(
        delay == null || delay.compareTo(NetworkBuilder.MAX_DELAY) <= 0,
        "a delay must be from 0 to one hour");
    if (edge.a().equals(edge.b())) {
      loops++;
      return;
    }
    ParallelLinks earlier =
        parallelLinks.putIfAbsent(Set.of(edge.a(), edge.b()), new ParallelLinks(edge));
    if (earlier != null) {
      merged++;
      earlier.add(edge);
    }
  }

  boolean hasCapacities() {
    return parallelLinks.values().stream().anyMatch(parallel -> !parallel.options().isIdeal());
  }

  /**
   * Returns the largest connected part, with no caches or origins. If {@code everyDelay} is given,
   * it replaces the delay of every link.
   */
  Network finish(@Nullable Duration everyDelay, boolean withCapacities) {
    checkArgument(!labels.isEmpty(), "the file names no router; check that it is a topology");
    checkArgument(
        labels.size() == 1 || !parallelLinks.isEmpty(),
        "the file has %s nodes but no link; check that it is a whole topology",
        labels.size());
    note(merged, "link", "merged with a parallel or reverse one, keeping the least delay");
    note(loops, "link", "from a router to itself dropped");
    Map<String, String> names = uniqueNames(largestComponent());
    List<ParallelLinks> kept =
        parallelLinks.values().stream()
            .filter(parallel -> names.containsKey(parallel.merged().a()))
            .toList();
    if (withCapacities && hasCapacities()) {
      noteCapacities(kept);
    }
    Duration assumed = everyDelay == null ? assumedDelay(kept) : everyDelay;
    NetworkBuilder builder = new NetworkBuilder();
    names.values().forEach(name -> builder.router(name, 0));
    for (ParallelLinks parallel : kept) {
      ImportedEdge edge = parallel.merged();
      Duration delay = everyDelay != null ? everyDelay : requireNonNullElse(edge.delay(), assumed);
      double weight = requireNonNullElse(edge.weight(), delay.toNanos() / 1e6);
      if (edge.weight() != null && weight < NetworkBuilder.MIN_WEIGHT) {
        note("weights under 0.001 are raised to that");
      }
      builder.link(
          requireNonNull(names.get(edge.a())),
          requireNonNull(names.get(edge.b())),
          delay,
          Math.max(NetworkBuilder.MIN_WEIGHT, weight),
          withCapacities ? parallel.options() : LinkOptions.PLAIN);
    }
    return builder.build();
  }

  private void noteCapacities(List<ParallelLinks> kept) {
    if (kept.stream().anyMatch(ParallelLinks::addsBandwidths)) {
      note("parallel links add their bandwidths");
    }
    note(
        kept.stream().filter(ParallelLinks::isAsymmetric).count(),
        "link",
        "with a different bandwidth in each direction given the greater");
    note(
        kept.stream().filter(parallel -> parallel.merged().bandwidth() == 0).count(),
        "link",
        "of unknown bandwidth left unlimited");
  }

  /**
   * Returns the median of the known delays. If most links lie within a city and so have a delay of
   * 0, those are left out, because a link of unknown length should not be free.
   */
  private Duration assumedDelay(List<ParallelLinks> kept) {
    List<Duration> known =
        kept.stream()
            .flatMap(parallel -> Stream.ofNullable(parallel.merged().delay()))
            .sorted()
            .toList();
    List<Duration> longer = known.stream().filter(delay -> !delay.isZero()).toList();
    List<Duration> typical = 2 * longer.size() >= known.size() ? known : longer;
    Duration assumed = typical.isEmpty() ? ASSUMED_DELAY : typical.get(typical.size() / 2);
    note(
        kept.size() - known.size(),
        "link",
        "of unknown delay given "
            + Values.format(assumed)
            + (typical.isEmpty() ? "" : ", the median of the others")
            + (typical.isEmpty() || typical.size() == known.size() ? "" : " that have any length"));
    return assumed;
  }

  private List<String> largestComponent() {
    Graph<String, DefaultEdge> graph = new SimpleGraph<>(DefaultEdge.class);
    labels.keySet().forEach(graph::addVertex);
    parallelLinks.values().stream()
        .map(ParallelLinks::merged)
        .forEach(edge -> graph.addEdge(edge.a(), edge.b()));
    List<Set<String>> parts = new ConnectivityInspector<>(graph).connectedSets();
    Set<String> largest = Collections.max(parts, Comparator.comparingInt(Set::size));
    checkArgument(
        largest.size() > 2 || parallelLinks.size() <= 2,
        "no two of the file's links share a router; check that it is a topology");
    note(
        labels.size() - largest.size(),
        "router",
        "dropped: only the largest of " + parts.size() + " connected parts is kept");
    return labels.keySet().stream().filter(largest::contains).toList();
  }

  private Map<String, String> uniqueNames(List<String> ids) {
    Set<String> taken = new HashSet<>(labels.values());
    Map<String, Integer> uses = new HashMap<>();
    Map<String, String> names = new LinkedHashMap<>();
    int renamed = 0;
    for (String id : ids) {
      String label = requireNonNull(labels.get(id));
      String name = label;
      if (uses.merge(label, 1, Integer::sum) > 1) {
        for (int suffix = uses.getOrDefault(label, 2); !taken.add(name); suffix++) {
          name = label + "-" + suffix;
        }
        if (++renamed <= MAX_RENAMINGS_NOTED) {
          note(
              "the label %s is used again by node %s, which is named %s"
                  .formatted(Words.quote(label), Words.quote(id), Words.quote(name)));
        }
      }
      names.put(id, name);
    }
    note(renamed - MAX_RENAMINGS_NOTED, "more node", "renamed likewise");
    return names;
  }
}
