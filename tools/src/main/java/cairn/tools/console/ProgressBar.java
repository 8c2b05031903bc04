package cairn.tools.console;

import cairn.forwarder.util.input.Words;
import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Shows progress on standard error. On a terminal it redraws one line, and elsewhere it prints a
 * line every five seconds. Any thread may use it.
 */
public final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 30;

  private final PrintWriter err;
  private final String title;
  private final boolean onTerminal = isStandardErrorATerminal();
  private final long pauseNanos = TimeUnit.MILLISECONDS.toNanos(onTerminal ? 100 : 5000);
  private long lastDrawn = System.nanoTime();
  private boolean drawn;

  public ProgressBar(PrintWriter err, String title) {
    this.err = err;
    this.title = Words.printable(title);
  }

  /** Shows a share from 0 to 1, and a few words after it. */
  public synchronized void update(double share, Supplier<String> detail) {
    if (System.nanoTime() - lastDrawn < pauseNanos) {
      return;
    }
    lastDrawn = System.nanoTime();
    drawn = true;
    double done = Math.max(0, Math.min(1, share));
    int filled = (int) (done * WIDTH);
    String line =
        title
            + " ["
            + "#".repeat(filled)
            + "-".repeat(WIDTH - filled)
            + "] "
            + (int) (100 * done)
            + "% "
            + Words.printable(detail.get());
    err.print(onTerminal ? "\r" + line + "\033[K" : line + System.lineSeparator());
    err.flush();
  }

  @Override
  public synchronized void close() {
    if (drawn && onTerminal) {
      err.print("\r\033[K");
      err.flush();
    }
  }

  /** Java cannot ask this about standard error alone, so the launcher passes it as a property. */
  private static boolean isStandardErrorATerminal() {
    return Boolean.getBoolean("cairn.terminal");
  }
}
