package cairn.tools.lab.trace;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.Decimals;
import com.google.common.collect.Range;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads one log's times as nanoseconds since its first. They must be all numbers or all dates. A
 * bad one throws {@link IllegalArgumentException} with the cause.
 */
final class Timestamps {
  /** What a number counts. */
  enum Unit {
    S(1e9, "seconds since 1970", "s|sec.*"),
    MS(1e6, "milliseconds since 1970", "ms.*|milli.*"),
    US(1e3, "microseconds since 1970", "[u\u00b5]s.*|micro.*"),
    NS(1, "nanoseconds since 1970", "ns.*|nano.*"),
    MIN(60e9, "minutes", "min.*"),
    H(3600e9, "hours", "h.*"),
    DAYS(86400e9, "days, as a spreadsheet stores dates", "days"),
    TICKS(100, "Windows ticks of 100 ns", "ticks");

    private final double nanos;
    private final String title;
    private final String spellings;

    Unit(double nanos, String title, String spellings) {
      this.nanos = nanos;
      this.title = title;
      this.spellings = spellings;
    }

    static Optional<Unit> inHeader(String header) {
      return LogField.TIME
          .unitIn(header)
          .flatMap(word -> Stream.of(values()).filter(u -> word.matches(u.spellings)).findFirst());
    }

    /**
     * Returns the unit in which a count is a plausible date. Windows counts ticks from 1601 and
     * .NET from the year 1; as nanoseconds since 1970 both would be before 1991.
     */
    static Unit ofCount(double count) {
      if ((count >= 1.15e17 && count < 1.6e17) || (count >= 6.2e17 && count < 6.6e17)) {
        return TICKS;
      }
      return count < 1e11 ? S : count < 1e14 ? MS : count < 1e17 ? US : NS;
    }
  }

  /** These are the years 1990 to 2049 in a spreadsheet, which counts days from 1900. */
  private static final Range<Double> SPREADSHEET_DATES = Range.closedOpen(32874.0, 54789.0);

  /** A log that spans more seconds than this is not in doubt: in days it would be over a year. */
  private static final Duration MAX_DOUBTFUL_SPAN = Duration.ofSeconds(366);

  private static final Pattern COMPACT_DATE =
      Pattern.compile(
          "(19[789]|20[0-4])\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])(_?[0-2]\\d[0-5]\\d([0-5]\\d(\\.\\d+)?)?)?");
  private static final Duration DAY = Duration.ofDays(1);
  private static final Duration MAX_SPAN = Duration.ofDays(3650);
  private static final String TOO_LONG =
      "the trace spans over the limit of ten years; check this time, or give the 'time-unit'";
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?[\\d_.,]++(?<!\\d\\.\\d{1,2}\\.\\d{4})([eE][-+]?\\d++)?");

  private final Dates dates;
  private final Decimals decimals;
  private final Optional<Unit> statedUnit;
  private final boolean isHeadedDate;
  private @Nullable Unit unit;
  private double firstNumber;
  private @Nullable Instant firstDate;
  private String lastText = "";
  private long lastNanos;
  private long longestNanos;
  private boolean hasFractions;
  private long midnights;

  Timestamps(
      Optional<Unit> unit,
      Optional<Dates.Order> order,
      String header,
      boolean expectsDecimalComma) {
    statedUnit = unit;
    isHeadedDate = header.matches("(?i).*(date|day).*");
    dates = new Dates(order);
    decimals = new Decimals(expectsDecimalComma);
  }

  long nanos(String text) {
    if (!text.equals(lastText)) {
      lastNanos =
          unit != null || (firstDate == null && isNumber(text)) ? ofNumber(text) : ofDate(text);
      lastText = text;
    }
    return lastNanos;
  }

  private boolean isNumber(String text) {
    return NUMBER.matcher(text).matches()
        && (statedUnit.isPresent() || !COMPACT_DATE.matcher(text).matches());
  }

  private long ofNumber(String text) {
    double number = decimals.read(text, 0, 1e19);
    if (unit == null) {
      boolean isDays = isHeadedDate && SPREADSHEET_DATES.contains(number);
      unit = statedUnit.orElse(isDays ? Unit.DAYS : Unit.ofCount(number));
      firstNumber = number;
    }
    double nanos = (number - firstNumber) * unit.nanos;
    checkArgument(Math.abs(nanos) <= MAX_SPAN.toNanos(), TOO_LONG);
    hasFractions |= number != Math.rint(number);
    longestNanos = Math.max(longestNanos, Math.round(Math.abs(nanos)));
    return Math.round(nanos);
  }

  private long ofDate(String text) {
    Instant date = dates.parse(text);
    if (firstDate == null) {
      firstDate = date;
    }
    Duration since = Duration.between(firstDate, date);
    if (date.isBefore(Instant.EPOCH.plus(DAY))) {
      since = pastMidnights(since);
    }
    checkArgument(since.abs().compareTo(MAX_SPAN) <= 0, "%s: %s", Words.quote(text), TOO_LONG);
    return since.toNanos();
  }

  /** In a log of times without dates, a step back by over half a day is the next day. */
  private Duration pastMidnights(Duration sinceOnSameDay) {
    long stepHours = sinceOnSameDay.plusDays(midnights).minusNanos(lastNanos).toHours();
    if (stepHours <= -12) {
      midnights++;
    } else if (stepHours >= 23 && midnights > 0) {
      // The line was written late, and belongs just before the last midnight.
      midnights--;
    }
    return sinceOnSameDay.plusDays(midnights);
  }

  /** Returns an error's text if the numbers so far could be a spreadsheet's days or seconds. */
  Optional<String> doubt() {
    return unit == Unit.S
            && statedUnit.isEmpty()
            && hasFractions
            && SPREADSHEET_DATES.contains(firstNumber)
            && longestNanos < MAX_DOUBTFUL_SPAN.toNanos()
        ? Optional.of(
            "times such as "
                + Words.quote(lastText)
                + " could be seconds, or a spreadsheet's dates in days; say which, as in 'trace: {file: F, time-unit: days}'")
        : Optional.empty();
  }

  void note(Consumer<String> notes) {
    if (unit != null && unit != Unit.S && statedUnit.isEmpty()) {
      notes.accept("times are read as " + unit.title + "; 'time-unit' sets this");
    }
    decimals.note(notes);
    dates.note(notes);
  }
}
