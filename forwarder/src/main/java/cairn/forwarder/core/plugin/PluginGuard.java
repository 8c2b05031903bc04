package cairn.forwarder.core.plugin;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.input.InputException;
import com.google.common.base.Ascii;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the faults of one plug-in instance away from the router. A fault is anything that the
 * plug-in's code throws, including errors and undeclared checked exceptions.
 *
 * <p>A fault while a plug-in is being set up refuses the config: see {@link #setUp}. A later fault
 * is counted and logged, and the router carries on without the plug-in's answer: see {@link #run}.
 * Calls that are made for every packet catch {@link Throwable} themselves and pass it to {@link
 * #report}, which saves allocating a lambda.
 */
public final class PluginGuard {
  private static final int MAX_TEXT_LENGTH = 1000;
  private static final int LOGGED_FRAMES = 3;

  private final String subject;
  private final Counters counters;
  private long faults;
  private boolean closed;

  /** The subject names the plug-in in the log, such as "strategy lce". */
  public PluginGuard(String subject, Counters counters) {
    this.subject = subject;
    this.counters = counters;
  }

  /**
   * Returns the result of plug-in code that must succeed before the plug-in can run, such as a
   * constructor, a factory or a parameter's reader. If the code throws or returns null, this throws
   * what {@code refusal} makes of the cause.
   */
  public static <T> T setUp(Supplier<@Nullable T> code, Function<String, InputException> refusal) {
    try {
      return requireNonNull(code.get(), "it returned null");
    } catch (Throwable fault) {
      // These two are how a plug-in objects to its settings, so the message is meant for users.
      boolean isObjection =
          fault instanceof IllegalArgumentException || fault instanceof InputException;
      throw refusal.apply(isObjection ? textOf(fault, Throwable::getMessage) : describe(fault));
    }
  }

  /** Calls a plug-in's factory, or throws an {@link InputException} that names the subject. */
  public static <T> T start(String subject, Supplier<@Nullable T> factory) {
    return setUp(factory, cause -> new InputException(subject + " cannot start: " + cause));
  }

  /** Runs plug-in code, unless this guard has been closed. Returns false if the code threw. */
  @CanIgnoreReturnValue
  public boolean run(Runnable code) {
    try {
      if (!closed) {
        code.run();
      }
      return true;
    } catch (Throwable fault) {
      report(fault);
      return false;
    }
  }

  /** Counts and logs something that the plug-in threw. */
  public void report(Throwable fault) {
    faults++;
    counters.warn(Counter.STRATEGY_ERRORS, () -> subject + " failed: " + describe(fault));
  }

  /** The number of faults that this instance has had. */
  public long faults() {
    return faults;
  }

  /** Marks the plug-in as replaced, so that its late timers and results are no longer run. */
  public void close() {
    closed = true;
  }

  public boolean isClosed() {
    return closed;
  }

  /** Describes a fault in one line, with its direct cause and the place where it was thrown. */
  public static String describe(Throwable fault) {
    return textOf(
        fault,
        thrown -> {
          Throwable cause = thrown.getCause();
          return (cause == null ? thrown.toString() : thrown + ", caused by " + cause)
              + Stream.of((cause == null ? thrown : cause).getStackTrace())
                  .limit(LOGGED_FRAMES)
                  .map(frame -> " at " + frame)
                  .collect(Collectors.joining());
        });
  }

  /** An exception's own methods are plug-in code too. If they fail, its class name has to do. */
  private static String textOf(Throwable fault, Function<Throwable, @Nullable String> reader) {
    try {
      return Ascii.truncate(requireNonNull(reader.apply(fault)), MAX_TEXT_LENGTH, "...");
    } catch (Throwable unreadable) {
      return fault.getClass().getName();
    }
  }
}
