package cairn.tools.lab;

import cairn.forwarder.util.time.VirtualScheduler;
import java.util.function.Consumer;

/**
 * Advances the clock of a {@link Simulation}, and carries frames between its routers. Only one
 * thread may use it.
 */
interface Engine extends AutoCloseable {

  VirtualScheduler clock();

  /** Opens a one-way channel that takes frames to {@code receiver} with no delay of its own. */
  Consumer<byte[]> connect(int from, int to, Consumer<byte[]> receiver);

  /** Whether no frame is in a channel. */
  boolean isIdle();

  /** Advances to the next event, or by one short slice of real time. */
  void step();

  void runUntil(long time);

  @Override
  default void close() {}
}
