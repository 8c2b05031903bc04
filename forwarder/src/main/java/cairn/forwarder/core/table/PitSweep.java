package cairn.forwarder.core.table;

import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import java.util.Collections;
import java.util.Iterator;
import java.util.function.Consumer;

/** Shows every PIT entry to a visitor, in slices. Requests that pile up are met by one pass. */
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

  /** Starts a pass by this time or after the one under way, and never within the call. */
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
