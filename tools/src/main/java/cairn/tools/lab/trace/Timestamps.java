package cairn.tools.lab.trace;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.Decimals;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one log's times, which are all numbers or all dates, as nanoseconds since its first. */
final class Timestamps {
  /** What a number counts. */
  enum Unit {
    S(1e9, "seconds", "s|secs?|seconds"),
    MS(1e6, "milliseconds", "ms|msecs?|millis|milliseconds"),
    US(1e3, "microseconds", "[u\u00b5]s|usecs?|micros|microseconds"),
    NS(1, "nanoseconds", "ns|nsecs?|nanos|nanoseconds");

    private final double nanos;
    private final String title;
    private final String words;

    Unit(double nanos, String title, String words) {
      this.nanos = nanos;
      this.title = title;
      this.words = words;
    }

    /** As in {@code time_ms} or {@code Time (ms)}. */
    static Optional<Unit> inHeader(String header) {
      return Stream.of(values())
          .filter(unit -> header.matches("(?i).*[-_ (\\[](" + unit.words + ")[)\\]]?"))
          .findFirst();
    }

    /** A count since 1970 is in the unit that puts it before the year 5138. */
    static Unit ofEpoch(double count) {
      return count < 1e11 ? S : count < 1e14 ? MS : count < 1e17 ? US : NS;
    }
  }

  private static final Duration MAX_SPAN = Duration.ofDays(3650);
  private static final String TOO_LONG =
      "the trace spans over the limit of ten years; check this time, or give the 'time-unit'";
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?[\\d_.,]++(?<!\\d\\.\\d{1,2}\\.\\d{4})([eE][-+]?\\d++)?");

  private final Dates dates;
  private final Decimals decimals;
  private final Optional<Unit> statedUnit;
  private @Nullable Unit unit;
  private double firstNumber;
  private @Nullable Instant firstDate;
  private String lastText = "";
  private long lastNanos;

  Timestamps(Optional<Unit> unit, Optional<Dates.Order> order, boolean expectsDecimalComma) {
    statedUnit = unit;
    dates = new Dates(order);
    decimals = new Decimals(expectsDecimalComma);
  }

  /** Throws {@link IllegalArgumentException} with the cause. */
  long nanos(String text) {
    if (!text.equals(lastText)) {
      lastNanos =
          unit != null || (firstDate == null && isNumber(text)) ? ofNumber(text) : ofDate(text);
      lastText = text;
    }
    return lastNanos;
  }

  private boolean isNumber(String text) {
    return NUMBER.matcher(text).matches() && (statedUnit.isPresent() || !Dates.isCompact(text));
  }

  private long ofNumber(String text) {
    double number = decimals.read(text, 0, 1e19);
    if (unit == null) {
      unit = statedUnit.orElse(Unit.ofEpoch(number));
      firstNumber = number;
    }
    double nanos = (number - firstNumber) * unit.nanos;
    checkArgument(Math.abs(nanos) <= MAX_SPAN.toNanos(), TOO_LONG);
    return Math.round(nanos);
  }

  private long ofDate(String text) {
    Instant date = dates.parse(text);
    if (firstDate == null) {
      firstDate = date;
    }
    Duration since = Duration.between(firstDate, date);
    checkArgument(since.abs().compareTo(MAX_SPAN) <= 0, "%s: %s", Words.quote(text), TOO_LONG);
    return since.toNanos();
  }

  void note(Consumer<String> notes) {
    if (unit != null && unit != Unit.S && statedUnit.isEmpty()) {
      notes.accept("times are read as " + unit.title + " since 1970; 'time-unit' sets this");
    }
    decimals.note(notes);
    dates.note(notes);
  }
}
