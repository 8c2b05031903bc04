package cairn.tools.lab.trace;

import static java.time.temporal.ChronoField.DAY_OF_MONTH;
import static java.time.temporal.ChronoField.NANO_OF_SECOND;
import static java.time.temporal.ChronoField.YEAR;
import static java.util.Objects.requireNonNullElse;

import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.AmbiguousException;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one log's dates and times of day, with a single JDK formatter whose parts are all optional.
 * A time with no zone is in UTC.
 */
final class Dates {
  /** How to read 01/02/2024. */
  enum Order {
    DAY_FIRST,
    MONTH_FIRST
  }

  /**
   * The JDK reads an abbreviation as a region, and so takes AEST and AEDT for the same. IST is left
   * out, because India, Ireland and Israel all use it.
   */
  private static final Map<String, String> OFFSETS =
      Splitter.on(' ')
          .withKeyValueSeparator('=')
          .split(
              "UTC=Z GMT=Z WET=Z WEST=+01 BST=+01 CET=+01 CEST=+02 MET=+01 MEST=+02 MEZ=+01 MESZ=+02"
                  + " EET=+02 EEST=+03 MSK=+03 MSD=+04 SAST=+02 HKT=+08 SGT=+08 JST=+09 KST=+09 AWST=+08"
                  + " ACST=+0930 ACDT=+1030 AEST=+10 AEDT=+11 NZST=+12 NZDT=+13 BRT=-03 BRST=-02"
                  + " NST=-0330 NDT=-0230 AST=-04 ADT=-03 EST=-05 EDT=-04 CST=-06 CDT=-05 MST=-07"
                  + " MDT=-06 PST=-08 PDT=-07 AKST=-09 AKDT=-08 HST=-10");

  private static final Pattern ZONE_NAME =
      Pattern.compile("(?i)(.{0,40}:\\d\\d[\\d.,]*+(?: ?[ap]m\\b)?+) ?([a-z]{3,5})( \\d{4})?");
  private static final Pattern EITHER_ORDER =
      Pattern.compile("(?s)\\[?(\\d\\d?)[-/](\\d\\d?)[-/]\\d\\d.*");
  private static final CharMatcher PADDING = CharMatcher.anyOf(" []\u202f");

  private static final DateTimeFormatter DAY_FIRST = layouts("d/M");
  private static final DateTimeFormatter MONTH_FIRST = layouts("M/d");

  private final Optional<Order> order;
  private final DateTimeFormatter layouts;
  private @Nullable String firstUnordered;
  private @Nullable String firstZone;

  Dates(Optional<Order> order) {
    this.order = order;
    layouts = order.equals(Optional.of(Order.MONTH_FIRST)) ? MONTH_FIRST : DAY_FIRST;
  }

  /** Takes the pattern of a numeric day and month, which is all that differs between the orders. */
  private static DateTimeFormatter layouts(String dayAndMonth) {
    DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
    builder.appendPattern("[EEEE[,] ][EEE[,] ][uuuu-M-d][uuuu/M/d][uuuu.M.d]");
    String numeric = dayAndMonth + "/";
    for (String start :
        List.of(
            numeric, numeric.replace('/', '-'), "d.M.", "d/MMM/", "d-MMM-", "d MMMM ", "d MMM ")) {
      // The year has two digits or four.
      builder.optionalStart().appendPattern(start);
      builder.appendValueReduced(YEAR, 2, 4, 1970).optionalEnd();
    }
    builder.appendPattern("[MMMM d[,][ uuuu]][MMM d[,][ uuuu]]");
    builder.optionalStart().appendValue(YEAR, 4).appendPattern("MMdd[['T'][_][-][ ]HHmm[ss]]");
    return builder
        .optionalEnd()
        .appendPattern("['T'][:][_][,][ ][h:mm[:ss[.SSS]][ ]a][H:mm[:ss]]")
        .optionalStart()
        .appendFraction(NANO_OF_SECOND, 1, 9, true)
        .optionalEnd()
        .appendPattern("[,SSS][[ ]['UTC']['GMT']XXX][[ ]['UTC']['GMT']X][ uuuu][ z]")
        .toFormatter(Locale.US)
        .withResolverStyle(ResolverStyle.STRICT);
  }

  /** Returns the order that a log's times prove. If all are of one day, either order will do. */
  static Optional<Order> orderIn(Iterator<String> times) {
    String onlyDay = null;
    boolean isOneDay = true;
    for (int others = 0; others < 100 && times.hasNext(); ) {
      Matcher date = EITHER_ORDER.matcher(times.next());
      if (!date.matches()) {
        others += onlyDay == null ? 1 : 0;
        continue;
      }
      int first = Integer.parseInt(date.group(1));
      int second = Integer.parseInt(date.group(2));
      if (first > 12 || second > 12) {
        return Optional.of(first > 12 ? Order.DAY_FIRST : Order.MONTH_FIRST);
      }
      isOneDay &= onlyDay == null || onlyDay.equals(first + "/" + second);
      onlyDay = first + "/" + second;
    }
    return onlyDay != null && isOneDay ? Optional.of(Order.DAY_FIRST) : Optional.empty();
  }

  /** A time of day alone is on 1 January 1970. Throws {@link IllegalArgumentException}. */
  Instant parse(String text) {
    if (firstUnordered == null && EITHER_ORDER.matcher(text).matches()) {
      if (order.isEmpty()) {
        throw new AmbiguousException(
            Words.quote(text)
                + " may have the day or the month first; say which, as in 'trace: {file: F, date-order: day-first}'");
      }
      firstUnordered = text;
    }
    try {
      TemporalAccessor parsed = layouts.parse(withOffset(PADDING.trimAndCollapseFrom(text, ' ')));
      LocalDate day = parsed.query(TemporalQueries.localDate());
      LocalTime clock = parsed.query(TemporalQueries.localTime());
      if (day == null && (clock == null || parsed.isSupported(DAY_OF_MONTH))) {
        throw new DateTimeException("the date is not whole");
      }
      ZoneId region = requireNonNullElse(parsed.query(TemporalQueries.zone()), ZoneOffset.UTC);
      return requireNonNullElse(day, LocalDate.EPOCH)
          .atTime(requireNonNullElse(clock, LocalTime.MIDNIGHT))
          .atZone(requireNonNullElse(parsed.query(TemporalQueries.offset()), region))
          .toInstant();
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          Words.quote(text)
              + " is not a time; write seconds, or a date such as 2024-03-01T12:00:00Z",
          e);
    }
  }

  /**
   * Replaces a zone's abbreviation with its offset. Only the time between rows matters, so an
   * unknown zone will do as long as the whole log is in it.
   */
  private String withOffset(String text) {
    Matcher parts = ZONE_NAME.matcher(text);
    if (!parts.matches()) {
      return text;
    }
    String zone = parts.group(2).toUpperCase(Locale.ROOT);
    firstZone = requireNonNullElse(firstZone, zone);
    if (!zone.equals(firstZone) && !(OFFSETS.containsKey(zone) && OFFSETS.containsKey(firstZone))) {
      throw new AmbiguousException(
          "it is not known how far apart the zones %s and %s are; write offsets, such as +01:00"
              .formatted(firstZone, zone));
    }
    return parts.group(1)
        + OFFSETS.getOrDefault(zone, "Z")
        + requireNonNullElse(parts.group(3), "");
  }

  void note(Consumer<String> notes) {
    if (firstUnordered != null) {
      notes.accept(
          "dates such as %s are read %s"
              .formatted(Words.quote(firstUnordered), Words.of(order.orElseThrow())));
    }
  }
}
