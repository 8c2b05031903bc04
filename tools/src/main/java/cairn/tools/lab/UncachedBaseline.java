package cairn.tools.lab;

import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.time.VirtualScheduler;
import cairn.tools.lab.report.Tally;
import cairn.tools.lab.scenario.ComparedStrategy;
import cairn.tools.lab.scenario.NetworkEvent;
import cairn.tools.lab.scenario.Scenario;
import cairn.tools.lab.scenario.Variant;
import com.google.common.base.Suppliers;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * The Data hops that a run would have needed with no caches, against which its savings are given.
 *
 * <p>Usually that is the length of the routes to the origins, which a run adds up itself. But a
 * lossy link wastes hops, a forwarding strategy may take other paths, or several, and the lab does
 * not follow the routes of daemons after an event. In those scenarios the baseline is measured, by
 * playing the same requests in virtual time with the strategy {@code none}.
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
  void correct(Tally tally, int variant, ComparedStrategy compared, Testbed.Kind kind) {
    List<NetworkEvent> events = scenario.variants().get(variant).events();
    boolean followsRoutes =
        compared.forwardsByBestRoute()
            && events.stream()
                .noneMatch(
                    event ->
                        kind == Testbed.Kind.NETNS || event.kind() == NetworkEvent.Kind.LINK_LOSS);
    if (followsRoutes) {
      if (!events.isEmpty() && compared.strategy().type().equals(none.type())) {
        // This run is the baseline, including the Data that a failure destroyed on its way.
        tally.uncachedHops = dataHopsOf(tally);
      }
      return;
    }
    hopsPerAnswer
        .computeIfAbsent(
            new Key(variant, compared.forwarding().toString()),
            key -> Suppliers.memoize(() -> measure(scenario.variants().get(variant), compared)))
        .get()
        .ifPresent(hops -> tally.uncachedHops = Math.round(hops * tally.satisfied));
  }

  private static long dataHopsOf(Tally tally) {
    return tally.links.stream().mapToLong(link -> link.data).sum();
  }

  /** Empty if the network answers nothing without caches, or cannot carry the load. */
  private OptionalDouble measure(Variant variant, ComparedStrategy compared) {
    Engine engine = new VirtualEngine(new VirtualScheduler());
    try (Testbed testbed =
        new Simulation(variant, compared.with(none), engine, false, variant.skipsIdleTime())) {
      Tally tally = new Run(variant, testbed, null).measure(sent -> {});

      return tally.satisfied == 0
          ? OptionalDouble.empty()
          : OptionalDouble.of((double) dataHopsOf(tally) / tally.satisfied);
    } catch (FailureException tooManyInFlight) {
      return OptionalDouble.empty();
    }
  }
}
