package cairn.forwarder.core.store.disk;

import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.Scheduler;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One Interest's search of the log. It tries each record that may answer, until its patience ends.
 */
final class Lookup {
  private final PacketLog log;
  private final Interest interest;
  private final long timeoutNanos;
  private final Consumer<DiskTier.@Nullable Hit> then;
  private final List<LogEntry> tried = new ArrayList<>(1);
  private Scheduler.@Nullable Scheduled deadline;
  private boolean isOver;

  Lookup(
      PacketLog log, Interest interest, long timeoutNanos, Consumer<DiskTier.@Nullable Hit> then) {
    this.log = log;
    this.interest = interest;
    this.timeoutNanos = timeoutNanos;
    this.then = then;
  }

  /** Tries the next record. */
  void proceed() {
    LogEntry entry = tried.size() > LogIndex.MAX_VARIANTS ? null : nextCandidate();
    if (entry == null) {
      end(null);
      return;
    }
    tried.add(entry);
    StoredData ready = log.reader.readNow(entry);
    if (ready != null) {
      take(entry, ready);
    } else if (deadline == null && !mayWait()) {
      giveUp();
    } else {
      if (deadline == null) {
        log.waitingLookups++;
        deadline = log.queue.scheduler.schedule(timeoutNanos, this::giveUp);
      }
      log.reader.read(List.of(entry), this::take);
    }
    if (tried.size() == 1 && !interest.name().endsInDigest()) {
      log.reader.readAhead(log.readAhead.after(interest.name(), floor()));
    }
  }

  private boolean mayWait() {
    return log.waitingLookups < DiskTier.MAX_WAITING
        && !log.reader.isFull()
        && (timeoutNanos > RecordReader.STALL_NANOS || !log.reader.isStalled());
  }

  private long floor() {
    return interest.mustBeFresh() ? log.queue.uptime() : LogSegment.DEAD;
  }

  private @Nullable LogEntry nextCandidate() {
    Name name = interest.name();
    long floor = floor();
    if (interest.canBePrefix() && !name.endsInDigest()) {
      List<LogEntry> found = new ArrayList<>(1);
      log.index.visit(name, floor, entry -> tried.contains(entry) || !found.add(entry));
      return Iterables.getFirst(found, null);
    }
    for (LogEntry entry : log.index.named(name.withoutDigest())) {
      if (entry.staleAt() > floor && !tried.contains(entry)) {
        return entry;
      }
    }
    return null;
  }

  private void take(LogEntry entry, @Nullable StoredData found) {
    if (isOver) {
      return;
    }
    if (found != null
        && entry.staleAt() > floor()
        && interest.matches(found.data())
        && entry.segment().isTrusted(found.row(), log.trust())) {
      end(new DiskTier.Hit(found.data(), log.staleAtNanos(entry), found.row().stamp()));
    } else {
      proceed();
    }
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
