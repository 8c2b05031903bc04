package cairn.tools.topology;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.input.Values;
import cairn.forwarder.input.Words;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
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

/** A graph as an importer finds it, tidied into a network with a note for each thing changed. */
final class Draft {
  static final Duration ASSUMED_DELAY = Duration.ofMillis(2);

  private record Edge(String a, String b, @Nullable Duration delay, @Nullable Double weight) {}

  private final Consumer<String> notes;
  private final Map<String, String> labels = new LinkedHashMap<>();
  private final Map<Set<String>, Edge> edges = new LinkedHashMap<>();
  private int repeats;
  private int loops;

  Draft(Consumer<String> notes) {
    this.notes = notes;
  }

  void note(String text) {
    notes.accept(text);
  }

  /** Notes what befell some things, if there were any. */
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
  void edge(String a, String b, @Nullable Duration delay, @Nullable Double weight) {
    for (String end : List.of(a, b)) {
      if (!has(end)) {
        throw new IllegalArgumentException(Words.unknown("node", end, labels.keySet()));
      }
    }
    checkArgument(
        edges.size() < NetworkBuilder.MAX_LINKS,
        "a network has at most %s links",
        NetworkBuilder.MAX_LINKS);
    checkArgument(
        delay == null || delay.compareTo(NetworkBuilder.MAX_DELAY) <= 0,
        "a delay must be from 0 to one hour");
    if (a.equals(b)) {
      loops++;
      return;
    }
    Edge earlier = edges.get(Set.of(a, b));
    repeats += earlier == null ? 0 : 1;
    if (earlier == null) {
      edges.put(Set.of(a, b), new Edge(a, b, delay, weight));
    } else if (delay != null && (earlier.delay == null || delay.compareTo(earlier.delay) < 0)) {
      edges.put(Set.of(a, b), new Edge(earlier.a, earlier.b, delay, weight));
    }
  }

  /** The largest connected part, with no caches or origins. A delay given here is every link's. */
  Network finish(@Nullable Duration everyDelay) {
    checkArgument(!labels.isEmpty(), "the file names no router; check that it is a topology");
    note(repeats, "link", "merged with a parallel or reverse one, keeping the least delay");
    note(loops, "link", "from a router to itself dropped");
    Map<String, String> names = uniqueNames(largestComponent());
    List<Edge> kept = edges.values().stream().filter(edge -> names.containsKey(edge.a)).toList();
    Duration assumed = everyDelay == null ? assumedDelay(kept) : everyDelay;
    NetworkBuilder builder = new NetworkBuilder();
    names.values().forEach(name -> builder.router(name, 0));
    for (Edge edge : kept) {
      Duration delay = everyDelay != null || edge.delay == null ? assumed : edge.delay;
      double weight =
          edge.weight != null
              ? edge.weight
              : Math.max(NetworkBuilder.MIN_WEIGHT, delay.toNanos() / 1e6);
      builder.link(
          requireNonNull(names.get(edge.a)), requireNonNull(names.get(edge.b)), delay, weight);
    }
    return builder.build();
  }

  private Duration assumedDelay(List<Edge> kept) {
    List<Duration> known =
        kept.stream().flatMap(edge -> Stream.ofNullable(edge.delay)).sorted().toList();
    Duration assumed = known.isEmpty() ? ASSUMED_DELAY : known.get(known.size() / 2);
    note(
        kept.size() - known.size(),
        "link",
        "of unknown delay given "
            + Values.format(assumed)
            + (known.isEmpty() ? "" : ", the median of the others"));
    return assumed;
  }

  private List<String> largestComponent() {
    Graph<String, DefaultEdge> graph = new SimpleGraph<>(DefaultEdge.class);
    labels.keySet().forEach(graph::addVertex);
    edges.values().forEach(edge -> graph.addEdge(edge.a, edge.b));
    List<Set<String>> parts = new ConnectivityInspector<>(graph).connectedSets();
    Set<String> largest = Collections.max(parts, Comparator.comparingInt(Set::size));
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
    for (String id : ids) {
      String label = requireNonNull(labels.get(id));
      String name = label;
      if (uses.merge(label, 1, Integer::sum) > 1) {
        for (int suffix = uses.getOrDefault(label, 2); !taken.add(name); suffix++) {
          name = label + "-" + suffix;
        }
        note(
            "the label "
                + Words.quote(label)
                + " is used again by node "
                + Words.quote(id)
                + ", which is named "
                + Words.quote(name));
      }
      names.put(id, name);
    }
    return names;
  }
}
