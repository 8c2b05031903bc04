package cairn.tools.lab.report;

import cairn.tools.lab.scenario.ComparedStrategy;
import cairn.tools.lab.scenario.Scenario;
import cairn.tools.lab.scenario.Variant;
import java.util.List;
import java.util.Map;

/**
 * Which run of a scenario this is.
 *
 * @param index its place among all the scenario's runs, whichever of them were selected
 * @param strategy with its parameters, as a config would have it
 * @param sweep the swept values other than the seed
 */
public record RunKey(
    int index,
    String label,
    String strategy,
    String eviction,
    long seed,
    Map<String, Double> sweep) {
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
