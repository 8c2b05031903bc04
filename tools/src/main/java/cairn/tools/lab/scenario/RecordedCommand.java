package cairn.tools.lab.scenario;

import cairn.forwarder.domain.service.StoreCommand;

/**
 * A warm, pin or purge that a replay repeats.
 *
 * @param nanos its time, on the same scale as the {@link Arrival}s'
 * @param router where it acts; a purge acts on every router
 */
public record RecordedCommand(long nanos, int router, StoreCommand command) {}
