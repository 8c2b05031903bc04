package cairn.tools.lab.topology;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.network.LinkOptions;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads quantities as other programs write them, such as tc, ns-3 and fnss. Each method throws
 * {@link IllegalArgumentException} with the cause.
 */
final class Units {
  private static final String NUMBER = "[-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d+)?";
  private static final Pattern BARE = Pattern.compile(NUMBER);
  private static final Pattern RATE =
      Pattern.compile(
          "(" + NUMBER + ") ?(?:([kKmMgGtT])(i?))?((?i:bits?|bytes?)|b|B)(?i:ps|/s|/sec)?");
  private static final double MAX_BIT_RATE = 1e15;

  private Units() {}

  /** Whether the value is a number with no unit. */
  static boolean isBare(String value) {
    return BARE.matcher(value).matches();
  }

  static boolean isRate(String value) {
    return RATE.matcher(value).matches();
  }

  /** Reads a time with its unit, or a bare number of {@code bareUnit}. */
  static Duration delay(String value, String bareUnit) {
    return Values.duration(
        (isBare(value) ? value + bareUnit : value)
            .toLowerCase(Locale.ROOT)
            .replaceFirst("sec(ond)?s?$", "s")
            .replaceFirst("millis$", "ms")
            .replaceFirst("micros$", "us")
            .replaceFirst("nanos$", "ns")
            .replaceFirst("minutes?$", "min"));
  }

  /**
   * Returns the bits a second of a rate with its unit, or of a bare number of {@code bareUnit}. A
   * capital B means bytes.
   */
  static long bandwidth(String value, String bareUnit) {
    Matcher rate = RATE.matcher(isBare(value) ? value + bareUnit : value);
    checkArgument(rate.matches(), "%s is not a rate, such as 100Mbps", Words.quote(value));
    String prefix = rate.group(2);
    String unit = rate.group(4);
    double bits =
        Values.number(rate.group(1), 0, MAX_BIT_RATE)
            * (unit.equals("B") || unit.toLowerCase(Locale.ROOT).startsWith("byte") ? 8 : 1)
            * (prefix == null
                ? 1
                : Math.pow(
                    rate.group(3).isEmpty() ? 1000 : 1024,
                    1 + "kmgt".indexOf(prefix.toLowerCase(Locale.ROOT))));
    checkArgument(bits <= MAX_BIT_RATE, "%s is over the limit of 1000Tbit/s", Words.quote(value));
    return Math.round(bits);
  }

  static double weight(String value) {
    return Values.number(value, 0, NetworkBuilder.MAX_WEIGHT);
  }

  /** Reads a queue's length in packets. It is cut to a network file's limit, which no run fills. */
  static int queue(String value) {
    return (int) Math.min(LinkOptions.MAX_QUEUE, Values.integer(value, 0, Long.MAX_VALUE));
  }
}
