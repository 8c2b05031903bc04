package cairn.tools.lab;

import cairn.forwarder.util.time.VirtualScheduler;
import cairn.tools.apps.endpoints.Session;
import cairn.tools.lab.report.Tally;
import cairn.tools.lab.scenario.NetworkEvent;
import java.util.function.BooleanSupplier;

/** The routers, links and origins of one run, started and ready for requests. For one thread. */
interface Testbed extends AutoCloseable {
  /** The engines that a user may choose. */
  enum Kind {
    VIRTUAL,
    UDP,
    NETNS
  }

  VirtualScheduler clock();

  /** The consumers' session at a router. What it sends while the router is down is lost. */
  Session session(int router);

  /** Lets time pass, some of which it may skip while the consumers are idle. */
  void runUntil(long time, BooleanSupplier consumersAreIdle);

  /** Runs until the consumers are idle, and what they gave rise to has arrived. */
  void drain(BooleanSupplier consumersAreIdle);

  /** Makes it happen. What a router that fails has counted goes into the tally. */
  void apply(NetworkEvent event, Tally tally);

  /** An empty tally, with a timeline as fine as this testbed can afford to plot. */
  Tally newTally();

  /** Puts the hits since the last call into the timeline, at that time. */
  void plotHits(Tally tally, long sinceStart);

  /** Adds what has been counted up to the last {@link #plotHits}, since the last call. */
  void collectInto(Tally tally);

  @Override
  void close();
}
