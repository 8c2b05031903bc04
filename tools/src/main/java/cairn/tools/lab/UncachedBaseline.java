package cairn.tools.lab;

import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.time.VirtualScheduler;
import cairn.tools.lab.report.Tally;
import cairn.tools.lab.scenario.ComparedStrategy;
import cairn.tools.lab.scenario.Scenario;
import cairn.tools.lab.scenario.Variant;
import com.google.common.base.Suppliers;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * The Data hops that a run would have needed with no caches, against which its savings are given.
 *
 * <p>Usually that is the length of the shortest paths to the origins, which a run adds up itself.
 * But events move origins and lose packets, and a forwarding strategy may take other paths, or
 * several. In those scenarios the baseline is measured, by playing the same requests in virtual
 * time with the strategy {@code none}.
 */
final class UncachedBaseline {
  private record Key(int variant, String forwarding) {}

  private final Scenario scenario;
  private final StrategySpec none;
  private final Map<Key, Supplier<OptionalDouble>> hopsPerAnswer = new ConcurrentHashMap<>();

  UncachedBaseline(Scenario scenario, StrategySpec none) {
    this.scenario = scenario;
    this.none = none;
  }

  /** Replaces the tally's baseline where it must be measured. Any thread may call it. */
  void correct(Tally tally, int variant, ComparedStrategy compared) {
    if (scenario.variants().get(variant).events().isEmpty() && compared.forwardsByBestRoute()) {
      return;
    }
    hopsPerAnswer
        .computeIfAbsent(
            new Key(variant, compared.forwarding().toString()),
            key -> Suppliers.memoize(() -> measure(scenario.variants().get(variant), compared)))
        .get()
        .ifPresent(hops -> tally.uncachedHops = Math.round(hops * tally.satisfied));
  }

  /** Empty if the network answers nothing without caches, or cannot carry the load. */
  private OptionalDouble measure(Variant variant, ComparedStrategy compared) {
    Engine engine = new VirtualEngine(new VirtualScheduler());
    try (Testbed testbed =
        new Simulation(variant, compared.with(none), engine, false, variant.skipsIdleTime())) {
      Tally tally = new Run(variant, testbed, null).measure(sent -> {});
      double hops = tally.links.stream().mapToLong(link -> link.data).sum();
      return tally.satisfied == 0
          ? OptionalDouble.empty()
          : OptionalDouble.of(hops / tally.satisfied);
    } catch (FailureException tooManyInFlight) {
      return OptionalDouble.empty();
    }
  }
}
