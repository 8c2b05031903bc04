package cairn.tools.scenario;

import cairn.forwarder.packet.Name;

/** One request: an Interest for {@code name} at a router, {@code nanos} into the workload. */
public record Arrival(long nanos, int router, Name name) {}
