package cairn.forwarder.core.store.disk;

import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.time.Scheduler;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The router's way to the device: it hands work over, and hears of each outcome on its own thread.
 */
final class DiskQueue {
  final Scheduler scheduler;
  final Counters counters;
  final Device device;
  final SegmentFiles files;

  /** What to add to the router's clock for the uptime, in which the tier keeps times. */
  private final long uptimeOffset;

  private boolean isClosed;

  /** Work that may block. */
  interface Work {
    void run() throws IOException;
  }

  DiskQueue(Scheduler scheduler, Counters counters, Device device) {
    this.scheduler = scheduler;
    this.counters = counters;
    this.device = device;
    this.files = new SegmentFiles(device);
    this.uptimeOffset = device.uptimeMillis() - scheduler.now() / 1_000_000;
  }

  /** Tells {@code then} whether it went well. A failure is logged as one to do {@code what}. */
  void write(String what, Work work, Consumer<Boolean> then) {
    inOrder(
        () -> {
          try {
            work.run();
            return Optional.<IOException>empty();
          } catch (IOException e) {
            return Optional.of(e);
          } catch (RuntimeException | OutOfMemoryError e) {
            // Or those who wait for the outcome would do so for ever.
            return Optional.of(new IOException(e));
          }
        },
        failure -> {
          failure.ifPresent(cause -> onFailure(what, cause));
          then.accept(failure.isEmpty());
        });
  }

  void write(String what, Work work) {
    write(what, work, isDone -> {});
  }

  <T> void inOrder(Supplier<T> work, Consumer<T> then) {
    if (!isClosed) {
      device.submitInOrder(() -> finish(work.get(), then));
    }
  }

  <T> void read(Supplier<T> work, Consumer<T> then) {
    if (!isClosed) {
      device.submitRead(() -> finish(work.get(), then));
    }
  }

  private <T> void finish(T result, Consumer<T> then) {
    scheduler.execute(
        () -> {
          if (!isClosed) {
            then.accept(result);
          }
        });
  }

  /** Reads the rows with these ordinals, as far as they can be had, and keeps the chosen ones. */
  void readRows(
      LogSegment segment, BitSet ordinals, Predicate<Row> chosen, Consumer<List<Row>> then) {
    Summary held = segment.rows == null ? null : segment.rows.snapshot();
    int length = segment.packetsFileBytes;
    inOrder(
        () -> {
          Summary summary = held == null ? files.readSummary(segment.header) : held;
          List<Row> rows = new ArrayList<>();
          (summary == null ? files.scan(segment.header, length).summary() : summary)
              .forEach(ordinals::get, rows::add);
          return rows.stream().filter(chosen).toList();
        },
        then);
  }

  void onFailure(String what, IOException cause) {
    counters.warn(
        Counter.DISK_ERRORS,
        () -> "cannot %s in %s: %s".formatted(what, device.name(), StoreFolder.reason(cause)));
  }

  long uptime() {
    return toUptime(scheduler.now());
  }

  long toUptime(long nanos) {
    return Math.max(1, Math.floorDiv(nanos, 1_000_000) + uptimeOffset);
  }

  long toNanos(long uptime) {
    return (uptime - uptimeOffset) * 1_000_000;
  }

  void close() {
    isClosed = true;
    device.close();
  }
}
