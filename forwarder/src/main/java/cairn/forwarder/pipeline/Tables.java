package cairn.forwarder.pipeline;

import cairn.forwarder.accounting.Counters;
import cairn.forwarder.face.FaceTable;
import cairn.forwarder.hosting.StrategyTable;
import cairn.forwarder.table.ContentStore;
import cairn.forwarder.table.Fib;
import cairn.forwarder.table.Pit;
import cairn.forwarder.time.Scheduler;
import java.util.random.RandomGenerator;

/** The state that the pipelines work on, all owned by the router's thread. */
public record Tables(
    Scheduler clock,
    Counters counters,
    RandomGenerator random,
    FaceTable faces,
    Fib fib,
    Pit pit,
    ContentStore store,
    StrategyTable strategies,
    ForwardingRules rules) {}
