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

/** Tells which run of a scenario a router's strategy makes this, since traffic never sets it. */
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

  /** Under the chosen label, which must be what runs. */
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

  /** Under the first label that fits, or else under the strategy's own text. */
  RunKey key() {
    List<String> labels = scenario.strategies().labels();
    for (int i = 0; i < labels.size(); i++) {
      if (isInstalledAndRunning(labels.get(i))) {
        return key(i, labels.get(i));
      }
    }
    String label = strategy + " over " + eviction;
    // The same on every host, and after those of the scenario.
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
