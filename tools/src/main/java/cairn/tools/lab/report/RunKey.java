package cairn.tools.lab.report;

import cairn.tools.lab.scenario.ComparedStrategy;
import cairn.tools.lab.scenario.Scenario;
import cairn.tools.lab.scenario.Variant;
import java.util.List;
import java.util.Map;

/**
 * Identifies one run of a scenario.
 *
 * @param index its position among all the scenario's runs, whichever of them were selected
 * @param strategy the strategy with its parameters, as a config file would give it
 * @param sweep the swept values other than the seed
 */
public record RunKey(
    int index,
    String label,
    String strategy,
    String eviction,
    long seed,
    Map<String, Object> sweep) {
  public static RunKey of(Scenario scenario, int variantIndex, ComparedStrategy compared) {
    List<String> labels = scenario.strategies().labels();
    Variant variant = scenario.variants().get(variantIndex);
    return new RunKey(
        variantIndex * labels.size() + labels.indexOf(compared.label()),
        compared.label(),
        compared.describe(),
        compared.eviction().toString(),
        variant.workload().seed(),
        variant.point());
  }
}
