package cairn.tools.lab;

import cairn.forwarder.util.time.VirtualScheduler;
import cairn.tools.apps.endpoints.Outcomes;
import cairn.tools.apps.endpoints.Session;
import cairn.tools.lab.report.Tally;
import cairn.tools.lab.scenario.NetworkEvent;
import cairn.tools.lab.scenario.RecordedCommand;
import java.util.function.BooleanSupplier;

/**
 * The routers, links and origins of one run, started and ready for requests. Only one thread may
 * use it.
 */
interface Testbed extends AutoCloseable {
  /** The engines that a user may choose. */
  enum Kind {
    VIRTUAL,
    UDP,
    NETNS
  }

  VirtualScheduler clock();

  /** Returns the consumers' session at a router. What it sends while the router is down is lost. */
  Session session(int router);

  /** Runs the network until that time. It may skip ahead while the consumers are idle. */
  void runUntil(long time, BooleanSupplier consumersAreIdle);

  /** Runs until the consumers are idle and every packet that they caused has arrived. */
  void drain(BooleanSupplier consumersAreIdle);

  /** Applies the event. When a router fails, its counts are first added to the tally. */
  void apply(NetworkEvent event, Tally tally);

  /** Repeats a logged warm, pin or purge. Logs are replayed only in a {@link Simulation}. */
  default void repeat(RecordedCommand recorded) {
    throw new UnsupportedOperationException("this engine replays no logs");
  }

  /** Returns what follows the requests of this testbed's consumers. */
  Outcomes outcomes();

  /**
   * Adds what the routers and links have counted since the last call, which completes the tally.
   */
  void collectInto(Tally tally);

  @Override
  void close();
}
