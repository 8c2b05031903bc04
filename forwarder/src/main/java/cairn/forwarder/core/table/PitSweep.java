package cairn.forwarder.core.table;

import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import java.util.Collections;
import java.util.Iterator;
import java.util.function.Consumer;

/**
 * Visits every PIT entry, in slices that let packets be forwarded in between. One pass serves all
 * the requests for a pass that were made before it began.
 */
public final class PitSweep {
  private final Pit pit;
  private final Consumer<PitEntry> visitor;
  private final SlicedTask task;
  private final Alarm start;
  private Iterator<PitEntry> remaining = Collections.emptyIterator();
  private boolean wanted;

  public PitSweep(Pit pit, Scheduler clock, Consumer<PitEntry> visitor) {
    this.pit = pit;
    this.visitor = visitor;
    this.task = new SlicedTask(clock, this::step);
    this.start = new Alarm(clock, this::begin);
  }

  /** Starts a pass at this time, or after the current pass. It never runs within this call. */
  public void startBy(long time) {
    if (pit.size() > 0) {
      start.ringBy(time);
    }
  }

  private void begin() {
    wanted = true;
    task.run();
  }

  private boolean step() {
    if (!remaining.hasNext()) {
      remaining = wanted ? pit.entries().iterator() : Collections.emptyIterator();
      wanted = false;
    }
    if (!remaining.hasNext()) {
      return false;
    }
    PitEntry entry = remaining.next();
    if (!entry.isRemoved()) {
      visitor.accept(entry);
    }
    return true;
  }
}
