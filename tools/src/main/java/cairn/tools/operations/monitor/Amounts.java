package cairn.tools.operations.monitor;

import com.google.common.collect.ImmutableList;
import java.time.Duration;
import java.util.Locale;
import java.util.stream.Stream;

/** Formats numbers for the status page. */
final class Amounts {
  private static final ImmutableList<String> UNITS =
      ImmutableList.of("kB", "MB", "GB", "TB", "PB", "EB");

  private Amounts() {}

  static String count(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  /** Formats a ratio, or gives a dash if it is 0/0. */
  static String percent(double ratio) {
    return Double.isNaN(ratio) ? "–" : String.format(Locale.ROOT, "%.1f%%", 100 * ratio);
  }

  static String bytes(long number) {
    int thousands = (Long.toString(number).length() - 1) / 3;
    return thousands == 0
        ? number + " B"
        : String.format(
            Locale.ROOT, "%.1f %s", number / Math.pow(1000, thousands), UNITS.get(thousands - 1));
  }

  /** Formats a duration in its two largest units, such as "3 h 20 min". */
  static String time(long seconds) {
    Duration time = Duration.ofSeconds(seconds);
    return Stream.of(
            time.toDays() + " d",
            time.toHoursPart() + " h",
            time.toMinutesPart() + " min",
            time.toSecondsPart() + " s")
        .dropWhile(part -> part.startsWith("0"))
        .limit(2)
        .filter(part -> !part.startsWith("0"))
        .reduce((larger, smaller) -> larger + " " + smaller)
        .orElse("0 s");
  }
}
