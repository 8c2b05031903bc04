package cairn.tools.lab.plan;

import cairn.strategies.demand.NameRate;
import cairn.strategies.placement.Demand;
import cairn.tools.lab.scenario.CommonDemand;
import cairn.tools.lab.scenario.Workload;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Converts a workload's demand, which counts objects, into the planners' demand, which counts
 * packets.
 */
final class ScenarioDemand {
  private ScenarioDemand() {}

  static Demand of(Workload workload) {
    Map<Integer, List<NameRate>> byRouter = new TreeMap<>();
    Optional<CommonDemand> common = workload.commonDemand();
    for (var each : common.map(CommonDemand::ofFirst).orElseGet(workload::demand)) {
      byRouter
          .computeIfAbsent(each.router(), router -> new ArrayList<>())
          .add(new NameRate(each.name(), each.size(), each.rate() * each.size()));
    }
    if (common.isPresent()) {
      List<NameRate> shared = Iterables.getOnlyElement(byRouter.values());
      common.get().routers().forEach(router -> byRouter.put(router, shared));
    }
    return Demand.of(byRouter);
  }
}
