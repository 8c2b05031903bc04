package cairn.forwarder.core.store.disk;

import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.Scheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One Interest's search of the log. It reads the {@link Candidates} and answers with the best. If
 * one of them turns out to be unusable, it asks for others. It gives up when its time is over.
 */
final class Lookup {
  private final PacketLog log;
  private final Interest interest;
  private final @Nullable Name inMemory;
  private final long timeoutNanos;
  private final Consumer<DiskTier.@Nullable Hit> then;
  private final List<LogEntry> rejected = new ArrayList<>(0);
  private final List<Found> found = new ArrayList<>(1);
  private int awaited;
  private Scheduler.@Nullable Scheduled deadline;
  private boolean isOver;

  private record Found(LogEntry entry, @Nullable StoredData stored) {}

  Lookup(
      PacketLog log,
      Interest interest,
      @Nullable Name inMemory,
      long timeoutNanos,
      Consumer<DiskTier.@Nullable Hit> then) {
    this.log = log;
    this.interest = interest;
    this.inMemory = inMemory;
    this.timeoutNanos = timeoutNanos;
    this.then = then;
  }

  /** Reads the next set of candidates. */
  void proceed() {
    boolean isFirstTry = rejected.isEmpty();
    List<LogEntry> candidates =
        rejected.size() > LogIndex.MAX_VARIANTS
            ? List.of()
            : log.candidates.find(interest, log.floorOf(interest), inMemory, rejected);
    if (candidates.isEmpty()) {
      end(null);
      return;
    }
    found.clear();
    awaited = candidates.size();
    candidates.forEach(this::read);
    if (isFirstTry && !interest.name().endsInDigest()) {
      log.reader.readAhead(log.readAhead.after(interest.name(), log.floorOf(interest)));
    }
  }

  private void read(LogEntry entry) {
    StoredData ready = log.reader.readNow(entry);
    if (ready != null) {
      onRead(entry, ready);
    } else if (!isOver && mayWait()) {
      if (deadline == null) {
        log.waitingLookups++;
        deadline = log.queue.scheduler.schedule(timeoutNanos, this::giveUp);
      }
      log.reader.read(List.of(entry), this::onRead);
    } else if (!isOver) {
      giveUp();
    }
  }

  private boolean mayWait() {
    return !log.reader.isFull()
        && (deadline != null
            || (log.waitingLookups < DiskTier.MAX_WAITING
                && (timeoutNanos > RecordReader.STALL_NANOS || !log.reader.isStalled())));
  }

  private void onRead(LogEntry entry, @Nullable StoredData stored) {
    if (stored != null && interest.canBePrefix()) {
      log.candidates.learn(entry, stored.data().name());
    }
    found.add(new Found(entry, stored));
    if (--awaited == 0 && !isOver) {
      choose();
    }
  }

  private void choose() {
    int rejectedBefore = rejected.size();
    Candidates.Named best = null;
    StoredData answer = null;
    for (Found each : found) {
      StoredData stored = each.stored();
      if (stored == null || !isUsable(each.entry(), stored)) {
        rejected.add(each.entry());
        continue;
      }
      Candidates.Named named = new Candidates.Named(each.entry(), stored.data().name());
      if (best == null || Candidates.Named.BEST_FIRST.compare(named, best) < 0) {
        best = named;
        answer = stored;
      }
    }
    if (best == null || answer == null || rejected.size() > rejectedBefore) {
      proceed();
    } else {
      end(
          new DiskTier.Hit(
              answer.data(),
              log.staleAtNanos(best.entry()),
              answer.row().stamp(),
              log.index.isNewest(best.entry(), best.name())));
    }
  }

  private boolean isUsable(LogEntry entry, StoredData stored) {
    return entry.segment().rank(entry.ordinal()) > log.floorOf(interest)
        && interest.matches(stored.data())
        && entry.segment().isTrusted(stored.row(), log.trust());
  }

  private void giveUp() {
    log.queue.counters.warn(
        Counter.DISK_SLOW_READS,
        () ->
            log.queue.device.name()
                + " is too slow, so an Interest that it could answer was forwarded");
    end(null);
  }

  private void end(DiskTier.@Nullable Hit hit) {
    isOver = true;
    if (deadline != null) {
      deadline.cancel();
      log.waitingLookups--;
    }
    then.accept(hit);
  }
}
