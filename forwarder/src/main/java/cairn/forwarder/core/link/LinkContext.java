package cairn.forwarder.core.link;

import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limits;
import cairn.forwarder.util.time.Scheduler;

/** What the link services of one router share, including the limits on their memory. */
public final class LinkContext {
  public final Scheduler scheduler;
  public final Counters counters;
  public final QueueBudget budget;
  final Reassembler reassembler;
  final FrameWriter writer = new FrameWriter();

  public LinkContext(Scheduler scheduler, Counters counters, Limits limits) {
    this.scheduler = scheduler;
    this.counters = counters;
    this.budget = new QueueBudget(limits);
    this.reassembler = new Reassembler(scheduler, counters, limits);
  }
}
