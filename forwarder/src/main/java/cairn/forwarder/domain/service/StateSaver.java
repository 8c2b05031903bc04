package cairn.forwarder.domain.service;

import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes the {@link SavedState} off the router's thread. Changes made during a write share the
 * next.
 */
final class StateSaver {
  private static final Logger LOG = LoggerFactory.getLogger(StateSaver.class);
  private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final Scheduler clock;
  private final Supplier<SavedState> state;
  private final Alarm retry;
  private SavedState.Writer writer = text -> {};
  private long changes;
  private long written;
  private boolean isWriting;
  private String problem = "";

  StateSaver(Scheduler clock, Supplier<SavedState> state) {
    this.clock = clock;
    this.state = state;
    this.retry = new Alarm(clock, this::onChange);
  }

  void setWriter(SavedState.Writer value) {
    writer = value;
  }

  void onChange() {
    changes++;
    if (!isWriting) {
      isWriting = true;
      clock.execute(this::write);
    }
  }

  /**
   * Returns work that reports this final progress once the changes so far are saved. If they could
   * not be, its note says why.
   */
  Work onceSaved(Progress done) {
    long needed = changes;
    return () ->
        written < needed
            ? Progress.of(Progress.State.WORKING, done.figures(), "")
            : Progress.of(
                done.state(), done.figures(), done.note().isEmpty() ? problem : done.note());
  }

  private void write() {
    long included = changes;
    SavedState snapshot = state.get();
    SavedState.Writer target = writer;
    clock.offload(
        () -> {
          String failure = tryWrite(target, snapshot);
          clock.execute(() -> onWritten(included, failure));
        });
  }

  private static String tryWrite(SavedState.Writer target, SavedState snapshot) {
    try {
      target.write(snapshot.toText());
      return "";
    } catch (IOException e) {
      return "it will forget its purges and pins when it restarts: " + e.getMessage();
    }
  }

  private void onWritten(long included, String failure) {
    if (!failure.isEmpty()) {
      retry.ringBy(clock.now() + RETRY_NANOS);
      if (problem.isEmpty()) {
        LOG.warn("this router cannot save its state, so {}", failure);
      }
    }
    problem = failure;
    written = included;
    isWriting = written < changes;
    if (isWriting) {
      write();
    }
  }
}
