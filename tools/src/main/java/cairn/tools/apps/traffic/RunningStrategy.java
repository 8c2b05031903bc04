package cairn.tools.apps.traffic;

import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.daemon.status.Reports;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.report.RunKey;
import cairn.tools.lab.scenario.ComparedStrategy;
import cairn.tools.lab.scenario.Scenario;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Finds the label for the results of {@code cairn traffic}. That command never sets a strategy, so
 * it looks for the scenario's entry that matches what the router is running.
 */
final class RunningStrategy {
  private final Scenario scenario;
  private final Catalogue catalogue;
  private final String strategy;
  private final String eviction;

  RunningStrategy(Scenario scenario, Catalogue catalogue, Reports.Status status) {
    this.scenario = scenario;
    this.catalogue = catalogue;
    Name content = scenario.network().origins().get(0).prefix();
    strategy =
        status.strategies().stream()
            .filter(each -> Name.of(each.prefix()).isPrefixOf(content))
            .max(Comparator.comparingInt(each -> Name.of(each.prefix()).size()))
            .orElseThrow()
            .strategy();
    eviction = status.store().eviction();
  }

  /**
   * Returns the key for the label that the user chose, or fails if the router runs something else.
   */
  RunKey keyOf(String label) {
    ComparedStrategy chosen = resolve(label);
    if (!isRunning(chosen)) {
      throw new InputException(
          "--only: the router runs "
              + Words.printable(
                  strategy
                      + " over "
                      + eviction
                      + ", not "
                      + chosen.strategy()
                      + " over "
                      + chosen.eviction())
              + "; change its strategy first, or leave out --only");
    }
    return key(scenario.strategies().labels().indexOf(chosen.label()), chosen.label());
  }

  /** Returns the key for the first label that matches, or else one that describes the strategy. */
  RunKey key() {
    List<String> labels = scenario.strategies().labels();
    for (int i = 0; i < labels.size(); i++) {
      if (isInstalledAndRunning(labels.get(i))) {
        return key(i, labels.get(i));
      }
    }
    String label = strategy + " over " + eviction;
    // This index is the same on every host, and sorts after the scenario's own entries.
    return key(labels.size() + (label.hashCode() >>> 2), label);
  }

  private boolean isInstalledAndRunning(String label) {
    try {
      return isRunning(resolve(label));
    } catch (InputException notInstalled) {
      return false;
    }
  }

  private RunKey key(int index, String label) {
    return new RunKey(index, label, strategy, eviction, scenario.workload().seed(), Map.of());
  }

  private ComparedStrategy resolve(String label) {
    return scenario.strategies().resolve(catalogue, List.of(label)).get(0);
  }

  private boolean isRunning(ComparedStrategy compared) {
    return compared.eviction().toString().equals(eviction)
        && (compared.strategy().toString().equals(strategy)
            || compared.strategy().settings().isSameAs(catalogue.strategy(strategy).settings()));
  }
}
