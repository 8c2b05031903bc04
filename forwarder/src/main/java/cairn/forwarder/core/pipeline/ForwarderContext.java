package cairn.forwarder.core.pipeline;

import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.plugin.hosting.StrategyTable;
import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.core.table.Fib;
import cairn.forwarder.core.table.Pit;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.time.Scheduler;
import java.util.random.RandomGenerator;

/** The tables and services that all pipelines share. Only the router's thread may use them. */
public record ForwarderContext(
    Scheduler clock,
    Counters counters,
    RandomGenerator random,
    FaceTable faces,
    Fib fib,
    Pit pit,
    ContentStore store,
    StrategyTable strategies,
    ForwardingRules rules) {}
