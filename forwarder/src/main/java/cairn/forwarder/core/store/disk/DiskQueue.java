package cairn.forwarder.core.store.disk;

import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.time.Scheduler;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Submits work to the device's threads, and delivers each result on the router's thread. It also
 * converts between the router's clock and the host's uptime.
 */
final class DiskQueue {
  /** After a failure, the work is tried again this much later. */
  static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(2);

  final Scheduler scheduler;
  final Counters counters;
  final Device device;
  final SegmentFiles files;

  /** The host's uptime minus the router's clock, in milliseconds. */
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

  /**
   * Runs the work in order, and gives {@code then} the failure or null. A failure is also logged,
   * as "cannot {@code what}".
   */
  void attempt(String what, Work work, Consumer<@Nullable IOException> then) {
    inOrder(
        () -> {
          try {
            work.run();
            return Optional.<IOException>empty();
          } catch (IOException e) {
            return Optional.of(e);
          } catch (RuntimeException | OutOfMemoryError e) {
            // Otherwise, whoever waits for the outcome would wait for ever.
            return Optional.of(new IOException(e));
          }
        },
        failure -> {
          failure.ifPresent(cause -> onFailure(what, cause));
          then.accept(failure.orElse(null));
        });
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

  /**
   * Gives {@code then} the rows with these ordinals that are chosen, or null if the device fails.
   */
  void readRows(
      LogSegment segment,
      BitSet ordinals,
      Predicate<Row> chosen,
      Consumer<@Nullable List<Row>> then) {
    Summary held = segment.rows == null ? null : segment.rows.snapshot();
    int length = segment.packetsFileBytes;
    List<Row> rows = new ArrayList<>();
    attempt(
        "read the names of packets",
        () -> {
          Summary summary = held == null ? files.readSummary(segment.header) : held;
          (summary == null ? files.scan(segment.header, length).summary() : summary)
              .forEach(ordinals::get, rows::add);
          rows.removeIf(chosen.negate());
        },
        failure -> then.accept(failure == null ? rows : null));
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
