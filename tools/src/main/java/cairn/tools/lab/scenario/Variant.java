package cairn.tools.lab.scenario;

import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import cairn.tools.lab.topology.Topology;
import com.google.common.collect.ImmutableMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * One combination of a sweep's values and a seed.
 *
 * @param point the swept values other than the seed, by key; empty without a sweep
 */
public record Variant(Map<String, Double> point, Network network, Workload workload) {
  private static final int MAX_VARIANTS = 10_000;
  private static final Keys SWEEP =
      Keys.ofScenario("sweep")
          .key("cache", "packets in all caches together")
          .key("alpha", "the skew of a `zipf` workload")
          .key("rate", "arrivals a second")
          .key("seed", "several give 95% confidence intervals, by Student's t");

  /** Every combination, the seed changing fastest. */
  static List<Variant> sweep(YamlNode node, Topology topology, Workload workload) {
    YamlSection sweep = node.section(SWEEP);
    if (!workload.isZipf() && sweep.get("alpha").isPresent()) {
      throw sweep.require("alpha").error("only a zipf workload has an alpha to sweep; remove it");
    }
    List<Variant> all = List.of(new Variant(Map.of(), topology.network(), workload));
    all =
        cross(
            all,
            sweep.items("cache"),
            n -> n.integer(0, NetworkBuilder.MAX_CAPACITY),
            (base, budget) ->
                base.with("cache", budget, topology.withBudget(budget), base.workload));
    all =
        cross(
            all,
            sweep.items("alpha"),
            n -> n.number(0, ZipfRanks.MAX_ALPHA),
            (base, alpha) ->
                base.with("alpha", alpha, base.network, base.workload.withAlpha(alpha)));
    all =
        cross(
            all,
            sweep.items("rate"),
            WorkloadReader::rate,
            (base, rate) -> base.with("rate", rate, base.network, base.workload.withRate(rate)));
    return cross(
        all,
        sweep.items("seed"),
        WorkloadReader::seed,
        (base, seed) -> new Variant(base.point, base.network, base.workload.withSeed(seed)));
  }

  private static <T> List<Variant> cross(
      List<Variant> bases,
      List<YamlNode> items,
      Function<YamlNode, T> reader,
      BiFunction<Variant, T, Variant> change) {
    Set<T> values = new LinkedHashSet<>();
    for (YamlNode item : items) {
      if (!values.add(reader.apply(item))) {
        throw item.error(Words.quote(item.text()) + " is listed twice; keep one");
      }
      if (values.size() * bases.size() > MAX_VARIANTS) {
        throw item.error(
            "a sweep has at most " + MAX_VARIANTS + " combinations; list fewer values");
      }
    }
    return values.isEmpty()
        ? bases
        : bases.stream()
            .flatMap(base -> values.stream().map(value -> change.apply(base, value)))
            .toList();
  }

  private Variant with(String key, double value, Network newNetwork, Workload newWorkload) {
    return new Variant(
        ImmutableMap.<String, Double>builder().putAll(point).put(key, value).buildOrThrow(),
        newNetwork,
        newWorkload);
  }
}
