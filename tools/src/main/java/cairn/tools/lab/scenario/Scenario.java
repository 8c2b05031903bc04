package cairn.tools.lab.scenario;

import cairn.forwarder.network.Network;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * A checked scenario file.
 *
 * @param text the file as it was read
 * @param network before any sweep, as is the workload
 * @param planningTime what each piece of a strategy's slow work takes in virtual time
 * @param skipsIdleTime whether the virtual engine may jump over long quiet gaps
 * @param variants what to run each strategy on: just one without a sweep
 */
public record Scenario(
    Path file,
    String text,
    Network network,
    Workload workload,
    StrategyList strategies,
    List<Variant> variants,
    List<NetworkEvent> events,
    Duration planningTime,
    boolean skipsIdleTime) {}
