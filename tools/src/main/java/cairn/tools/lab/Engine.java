package cairn.tools.lab;

import cairn.forwarder.util.time.VirtualScheduler;
import java.util.function.Consumer;

/** What moves a lab's clock, and carries frames between its routers. For one thread. */
interface Engine extends AutoCloseable {

  VirtualScheduler clock();

  /** A one-way channel that takes frames to {@code receiver} at once, or as fast as it can. */
  Consumer<byte[]> connect(int from, int to, Consumer<byte[]> receiver);

  /** Whether no frame is in a channel. */
  boolean isIdle();

  /** Lets a little happen. */
  void step();

  void runUntil(long time);

  @Override
  default void close() {}
}
