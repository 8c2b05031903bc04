package cairn.tools.lab.scenario;

import cairn.forwarder.network.Network;
import java.nio.file.Path;
import java.util.List;

/**
 * A checked scenario file.
 *
 * @param text the file as it was read
 * @param unswept the scenario as it is written, without its sweep
 * @param variants what to run each strategy on; without a sweep, that is only {@code unswept}
 */
public record Scenario(
    Path file, String text, Variant unswept, List<Variant> variants, Ranking ranking) {
  public Network network() {
    return unswept.network();
  }

  public Workload workload() {
    return unswept.workload();
  }

  public StrategyList strategies() {
    return unswept.strategies();
  }

  public List<NetworkEvent> events() {
    return unswept.events();
  }
}
