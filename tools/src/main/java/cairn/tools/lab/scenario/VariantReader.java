package cairn.tools.lab.scenario;

import static java.util.Objects.requireNonNullElse;

import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.network.Network;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import cairn.tools.lab.topology.Topology;
import cairn.tools.lab.topology.TopologyReader;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a scenario at each point of its sweep. Points share the networks and workloads that they
 * have in common, so a topology is imported, and a trace is checked, only once for each form.
 *
 * <p>A workload needs its network, and a cache size in bytes or as a share needs the workload. So
 * such a network is read twice: first with placeholders for those sizes, and then with their
 * values.
 */
final class VariantReader {
  /** Stands for all routers among the cache sizes. No router has an empty name. */
  private static final String TOTAL = "";

  /** A network, and the cache sizes that it was read with, by router. */
  private record Sized(Topology topology, Map<String, CacheSize> sizes) {}

  private final Consumer<String> notes;
  private final Map<List<Object>, Sized> topologies = new HashMap<>();
  private final Map<List<Object>, Network> budgeted = new HashMap<>();
  private final Map<List<Object>, Workload> workloads = new HashMap<>();

  VariantReader(Consumer<String> notes) {
    Set<String> told = new HashSet<>();
    this.notes =
        note -> {
          if (told.add(note)) {
            notes.accept(note);
          }
        };
  }

  Variant read(Sweep.Point point) {
    YamlSection file = point.root().section(ScenarioFile.KEYS);
    YamlNode networkNode = file.require("network");
    YamlNode workloadNode = file.require("workload");
    long seed = point.seed() == null ? WorkloadReader.seedOf(workloadNode) : point.seed();
    Sized draft = topology(file, seed, Map.of());
    Network bare = draft.topology.network();
    if (bare.origins().isEmpty()) {
      throw networkNode.error(
          "the network has no origins; add one to it, such as 'origins: [{prefix: /o0, at: r1}]'");
    }
    List<NetworkEvent> events = EventReader.read(file.items("events"), bare);
    Workload written =
        workloads.computeIfAbsent(
            List.of(networkNode.toString(), workloadNode.toString()),
            key -> WorkloadReader.read(workloadNode, bare, notes));
    Workload workload =
        workloads.computeIfAbsent(List.of(written, seed), key -> written.withSeed(seed));

    Map<String, Integer> packets = new HashMap<>();
    draft.sizes.forEach(
        (router, size) -> {
          if (size.unit() != CacheSize.Unit.PACKETS) {
            packets.put(router, size.packets(workload.contentSizes()));
          }
        });
    Topology topology = topology(file, seed, packets).topology;
    CacheSize swept = point.cache();
    Network network =
        swept == null
            ? topology.network()
            : withBudget(topology, swept.packets(workload.contentSizes()));
    Map<Integer, Long> cacheBytes =
        workload.fetchesSegments()
            ? byteLimits(network, swept == null ? draft.sizes : Map.of(TOTAL, swept))
            : Map.of();
    StrategyList strategies = new StrategyList(point.root(), file, point.parameters(), cacheBytes);
    boolean limitsBytes =
        strategies.limitsBytes()
            || Stream.concat(draft.sizes.values().stream(), Stream.ofNullable(swept))
                .anyMatch(size -> size.unit() == CacheSize.Unit.BYTES);
    WorkloadReader.checkDroppedSizes(workloadNode, workload, limitsBytes, notes);
    return new Variant(
        point.values(),
        network,
        cacheBytes,
        workload,
        strategies,
        events,
        file.get("planning-time").map(YamlNode::duration).orElse(Duration.ZERO),
        file.get("skip-idle").map(YamlNode::flag).orElse(true));
  }

  private Network withBudget(Topology topology, int budget) {
    return budgeted.computeIfAbsent(List.of(topology, budget), key -> topology.withBudget(budget));
  }

  /** Reads the network. A size that is not in packets takes its value from {@code converted}. */
  private Sized topology(YamlSection file, long runSeed, Map<String, Integer> converted) {
    YamlNode node = file.require("network");
    boolean fetchesSegments = WorkloadReader.fetchesSegments(file.require("workload"));
    boolean mayBeRandom = Catalogue.valueOf(node, "origin-placement").isPresent();
    Map<String, CacheSize> sizes = new HashMap<>();
    TopologyReader.Setting setting =
        new TopologyReader.Setting() {
          @Override
          public int packets(@Nullable String router, YamlNode written) {
            CacheSize size = CacheSize.read(written);
            String owner = requireNonNullElse(router, TOTAL);
            sizes.put(owner, size);
            return size.unit() == CacheSize.Unit.PACKETS
                ? (int) size.amount()
                : converted.getOrDefault(owner, 1);
          }

          @Override
          public long seed() {
            return runSeed;
          }
        };
    return topologies.computeIfAbsent(
        List.of(node.toString(), fetchesSegments, mayBeRandom ? runSeed : 1L, converted),
        key -> new Sized(TopologyReader.read(node, fetchesSegments, setting, notes), sizes));
  }

  /** A total in bytes is shared among the routers as its packets are. */
  private static Map<Integer, Long> byteLimits(Network network, Map<String, CacheSize> sizes) {
    double allPackets = IntStream.range(0, network.size()).mapToLong(network::capacity).sum();
    Map<Integer, Long> limits = new HashMap<>();
    for (int router = 0; router < network.size(); router++) {
      CacheSize size = sizes.getOrDefault(TOTAL, sizes.get(network.name(router)));
      if (size != null && size.unit() == CacheSize.Unit.BYTES && network.capacity(router) > 0) {
        double share = sizes.containsKey(TOTAL) ? network.capacity(router) / allPackets : 1;
        limits.put(router, (long) (size.amount() * share));
      }
    }
    return limits;
  }
}
