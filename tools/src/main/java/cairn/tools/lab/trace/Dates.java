package cairn.tools.lab.trace;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.AmbiguousException;
import com.google.common.base.Strings;
import com.google.common.collect.ImmutableList;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and times of day as logs and spreadsheets write them. With no zone they are UTC. */
final class Dates {
  /** How to read 01/02/2024. */
  enum Order {
    DAY_FIRST,
    MONTH_FIRST
  }

  private static final String MONTHS = "janfebmaraprmayjunjulaugsepoctnovdec";
  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?";
  private static final String MONTH = "(?<month>[a-z]{3})[a-z]*\\.?";
  private static final String CLOCK =
      "(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9})\\d*)?)?"
          + "(?: ?(?<half>[ap])m)?(?: ?(?<zone>z|[a-z]{3,4}|(?:utc|gmt)?[-+]\\d\\d(?::?\\d\\d)?)(?: [a-z]{3,4})?)?";
  private static final String THEN_CLOCK = "(?:(?:[t:_]|,? +)" + CLOCK + ")?";
  private static final Pattern COMPACT =
      pattern(
          "(?<year>(?:19|20)\\d\\d)(?<month>0[1-9]|1[0-2])(?<day>[0-3]\\d)[t_ -]?(?<hour>[0-2]\\d)(?<minute>[0-5]\\d)"
              + "(?<second>[0-6]\\d)(?:\\.(?<fraction>\\d{1,9}))?(?<half>x)?(?<zone>z|[-+]\\d{4})?");
  private static final Pattern EITHER_ORDER =
      pattern("(?<day>\\d\\d?)[-/](?<month>\\d\\d?)[-/](?<year>\\d{4}|\\d\\d)" + THEN_CLOCK);
  private static final Pattern TIME_OF_DAY = pattern(CLOCK);
  private static final ImmutableList<Pattern> LAYOUTS =
      ImmutableList.of(
          pattern(
              WEEKDAY
                  + "(?<day>\\d\\d?)[-/ ]"
                  + MONTH
                  + "[-/ ](?<year>\\d{4}|\\d\\d)"
                  + THEN_CLOCK),
          pattern("(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)" + THEN_CLOCK),
          pattern("(?<day>\\d\\d?)\\.(?<month>\\d\\d?)\\.(?<year>\\d{4}|\\d\\d)" + THEN_CLOCK),
          pattern(WEEKDAY + MONTH + " +(?<day>\\d\\d?),? (?<year>\\d{4})" + THEN_CLOCK),
          pattern(WEEKDAY + MONTH + " +(?<day>\\d\\d?) " + CLOCK + " (?<year>\\d{4})"),
          EITHER_ORDER,
          COMPACT,
          TIME_OF_DAY);

  private final Optional<Order> order;
  private @Nullable String firstUnordered;

  Dates(Optional<Order> order) {
    this.order = order;
  }

  private static Pattern pattern(String layout) {
    return Pattern.compile("\\[?" + layout + "\\]?", Pattern.CASE_INSENSITIVE);
  }

  /** Whether digits such as 20240301120000 are a date. */
  static boolean isCompact(String text) {
    return COMPACT.matcher(text).matches();
  }

  /** The order that a log's times prove, or either if all are of one day. They end with null. */
  static Optional<Order> orderIn(Supplier<@Nullable String> times) {
    String onlyDay = null;
    boolean isOneDay = true;
    for (int others = 0; others < 100; ) {
      String text;
      try {
        text = times.get();
      } catch (IllegalArgumentException e) {
        // The line is named when the requests are read.
        continue;
      }
      if (text == null) {
        break;
      }
      Matcher date = EITHER_ORDER.matcher(text);
      if (!date.matches()) {
        others += onlyDay == null ? 1 : 0;
      } else if (number(date, "day") > 12 || number(date, "month") > 12) {
        return Optional.of(number(date, "day") > 12 ? Order.DAY_FIRST : Order.MONTH_FIRST);
      } else {
        String day = number(date, "day") + "/" + number(date, "month");
        isOneDay &= onlyDay == null || onlyDay.equals(day);
        onlyDay = day;
      }
    }
    return onlyDay != null && isOneDay ? Optional.of(Order.DAY_FIRST) : Optional.empty();
  }

  /** Throws {@link IllegalArgumentException} with the cause. */
  Instant parse(String text) {
    String plain = text.replace('\u202f', ' ');
    Matcher fields =
        LAYOUTS.stream()
            .map(layout -> layout.matcher(plain))
            .filter(Matcher::matches)
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        Words.quote(text)
                            + " is not a time; write seconds, or a date such as 2024-03-01T12:00:00Z"));
    try {
      LocalDate day = fields.pattern().equals(TIME_OF_DAY) ? LocalDate.EPOCH : day(text, fields);
      return day.atTime(clock(fields))
          .atZone(zone(fields.group("zone")))
          .toInstant()
          .plusSeconds(number(fields, "second") == 60 ? 1 : 0);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          Words.quote(text) + " is not a time: " + e.getMessage(), e);
    }
  }

  private LocalDate day(String text, Matcher fields) {
    int year = number(fields, "year");
    year += year >= 100 ? 0 : year < 70 ? 2000 : 1900;
    String month = fields.group("month").toLowerCase(Locale.ROOT);
    if (Character.isLetter(month.charAt(0))) {
      checkArgument(MONTHS.indexOf(month) % 3 == 0, "%s has no English month", Words.quote(text));
      return LocalDate.of(year, MONTHS.indexOf(month) / 3 + 1, number(fields, "day"));
    }
    if (fields.pattern().equals(EITHER_ORDER)) {
      if (order.isEmpty()) {
        throw new AmbiguousException(
            Words.quote(text)
                + " may have the day or the month first; say which, as in 'trace: {file: F, date-order: day-first}'");
      }
      firstUnordered = firstUnordered == null ? text : firstUnordered;
      if (order.get() == Order.MONTH_FIRST) {
        return LocalDate.of(year, number(fields, "day"), number(fields, "month"));
      }
    }
    return LocalDate.of(year, number(fields, "month"), number(fields, "day"));
  }

  private static LocalTime clock(Matcher fields) {
    int hour = number(fields, "hour");
    String half = fields.group("half");
    String fraction = fields.group("fraction");
    return LocalTime.of(
        half == null ? hour : hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0),
        number(fields, "minute"),
        number(fields, "second") == 60 ? 59 : number(fields, "second"),
        fraction == null ? 0 : Integer.parseInt(Strings.padEnd(fraction, 9, '0')));
  }

  /** Only the time between lines matters, so an abbreviation need only tell summer from winter. */
  private static ZoneId zone(@Nullable String text) {
    String zone = text == null ? "Z" : text.toUpperCase(Locale.ROOT);
    if (zone.matches("[A-Z]{3,4}")) {
      return ZoneOffset.ofHours(zone.matches(".DT|..[SD]T|BST") ? 1 : 0);
    }
    return ZoneId.of(zone);
  }

  private static int number(Matcher fields, String group) {
    String digits = fields.group(group);
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  void note(Consumer<String> notes) {
    if (firstUnordered != null) {
      notes.accept(
          "dates such as "
              + Words.quote(firstUnordered)
              + " are read "
              + Words.of(order.orElseThrow()));
    }
  }
}
