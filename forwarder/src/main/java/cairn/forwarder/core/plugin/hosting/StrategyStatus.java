package cairn.forwarder.core.plugin.hosting;

import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.packet.Name;
import java.util.Map;

/**
 * What the strategy of one prefix has done since it started.
 *
 * @param counters the strategy's own counters
 */
public record StrategyStatus(
    Name prefix,
    StrategySpec spec,
    long hits,
    long misses,
    long stores,
    long evictions,
    long errors,
    Map<String, Long> counters) {}
