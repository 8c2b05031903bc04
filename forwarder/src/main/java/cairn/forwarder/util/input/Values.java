package cairn.forwarder.util.input;

import cairn.forwarder.packet.Name;
import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableMap;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads single values from text. Each method throws {@link IllegalArgumentException} with the fix.
 */
public final class Values {
  private static final Pattern QUANTITY =
      Pattern.compile(
          "([-+]?(?:\\d[\\d_]{0,40}(?:\\.\\d{0,40})?|\\.\\d{1,40})(?:e[-+]?\\d{1,3})?)\\h*(\\p{L}*)");
  private static final Pattern IN_THOUSANDS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([.,'\\h]\\d{3}){1,6}");
  private static final Duration MAX_DURATION = Duration.ofDays(3650);
  private static final ImmutableMap<String, Long> NANOS =
      ImmutableMap.of(
          "ns",
          1L,
          "us",
          1_000L,
          "\u00b5s",
          1_000L,
          "\u03bcs",
          1_000L,
          "ms",
          1_000_000L,
          "s",
          1_000_000_000L,
          "m",
          60_000_000_000L,
          "min",
          60_000_000_000L,
          "h",
          3_600_000_000_000L,
          "d",
          86_400_000_000_000L);
  private static final ImmutableMap<String, Long> BYTES =
      ImmutableMap.of(
          "",
          1L,
          "b",
          1L,
          "kb",
          1_000L,
          "mb",
          1_000_000L,
          "gb",
          1_000_000_000L,
          "kib",
          1L << 10,
          "mib",
          1L << 20,
          "gib",
          1L << 30,
          "tb",
          1_000_000_000_000L,
          "tib",
          1L << 40);

  private static final ImmutableMap<String, Long> BITS_A_SECOND =
      ImmutableMap.of(
          "bit",
          1L,
          "kbit",
          1_000L,
          "mbit",
          1_000_000L,
          "gbit",
          1_000_000_000L,
          "tbit",
          1_000_000_000_000L);
  private static final long MAX_BIT_RATE = 1_000_000_000_000_000L;

  private Values() {}

  public static long integer(String text, long min, long max) {
    if (isPlainDigits(text)) {
      long number = Long.parseLong(text);
      if (number >= min && number <= max) {
        return number;
      }
    }
    refuseThousands(text);
    BigDecimal number = quantity(text, Map.of("", 1L), "a whole number");
    if (number.stripTrailingZeros().scale() > 0) {
      throw new IllegalArgumentException(Words.quote(text) + " is not a whole number");
    }
    return within(text, number, BigDecimal.valueOf(min), BigDecimal.valueOf(max)).longValue();
  }

  public static double number(String text, double min, double max) {
    BigDecimal number = quantity(text, Map.of("", 1L), "a number, such as 0.5");
    return within(text, number, BigDecimal.valueOf(min), BigDecimal.valueOf(max)).doubleValue();
  }

  /** Reads a time with its unit, from zero to ten years. */
  public static Duration duration(String text) {
    if (text.strip().equals("0")) {
      return Duration.ZERO;
    }
    BigDecimal nanos = quantity(text, NANOS, "a time with its unit, such as 2ms, 1.5s or 10min");
    if (nanos.signum() < 0) {
      throw new IllegalArgumentException(
          Words.quote(text) + " is negative; a time must be 0 or more");
    }
    if (nanos.compareTo(BigDecimal.valueOf(MAX_DURATION.toNanos())) > 0) {
      throw new IllegalArgumentException(Words.quote(text) + " is over the limit of ten years");
    }
    return Duration.ofNanos(nanos.longValue());
  }

  /** Writes a time so that {@link #duration} reads it back. */
  public static String format(Duration duration) {
    long nanos = duration.toNanos();
    return nanos != 0 && nanos % 1_000_000_000 == 0
        ? nanos / 1_000_000_000 + "s"
        : plain(BigDecimal.valueOf(nanos, 6)) + "ms";
  }

  /** Writes a number without an exponent or trailing zeros. */
  public static String format(double number) {
    return plain(BigDecimal.valueOf(number));
  }

  public static long byteSize(String text, long min, long max) {
    refuseThousands(text);
    BigDecimal bytes = quantity(text, BYTES, "a size, such as 4096, 64MB or 1GiB");
    return within(text, bytes, BigDecimal.valueOf(min), BigDecimal.valueOf(max)).longValue();
  }

  /**
   * Reads bits a second from {@code 100Mbit/s} or {@code 100Mbps}. A capital B would mean bytes.
   */
  public static long bitRate(String text) {
    String inBits =
        text.strip().replaceFirst("(?<=[\\d\\s]|[kKmMgGtT])(b(?i:ps|/s)|(?i:bits?/s))$", "bit");
    String expected = "a rate in bits a second, such as 100Mbit/s";
    try {
      BigDecimal rate = quantity(inBits, BITS_A_SECOND, expected);
      return within(text, rate, BigDecimal.ONE, BigDecimal.valueOf(MAX_BIT_RATE)).longValue();
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(Words.quote(text) + " is not " + expected, e);
    }
  }

  public static boolean flag(String text) {
    return switch (Words.normalise(text)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default ->
          throw new IllegalArgumentException(Words.quote(text) + " is neither true nor false");
    };
  }

  public static <E extends Enum<E>> E choice(String text, Class<E> type) {
    List<String> words = Stream.of(type.getEnumConstants()).map(Words::of).toList();
    int index = words.indexOf(Words.normalise(text));
    if (index < 0) {
      throw new IllegalArgumentException(Words.unknown("value", text, words));
    }
    return type.getEnumConstants()[index];
  }

  public static Name name(String text) {
    try {
      return Name.of(text.strip());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          Words.quote(text) + " is not an NDN name: " + e.getMessage(), e);
    }
  }

  /**
   * A log has such a number on every line, so it takes a fast path without a regular expression.
   */
  private static boolean isPlainDigits(String text) {
    return !text.isEmpty()
        && text.length() < 19
        && CharMatcher.inRange('0', '9').matchesAllOf(text);
  }

  /**
   * Refuses 5.000 and 5,000, each of which is five thousand in some countries and five in others.
   */
  private static void refuseThousands(String text) {
    if (IN_THOUSANDS.matcher(text.strip()).matches()) {
      throw new IllegalArgumentException(
          Words.quote(text)
              + " has a separator that could mark thousands or a fraction; write only the digits, such as "
              + text.replaceAll("[^-\\d]", ""));
    }
  }

  private static BigDecimal quantity(String text, Map<String, Long> units, String expected) {
    Matcher matcher = QUANTITY.matcher(text.strip().toLowerCase(Locale.ROOT));
    Long unit = matcher.matches() ? units.get(matcher.group(2)) : null;
    if (unit == null) {
      String hint =
          text.matches("(?s).*\\d,\\d.*")
              ? "; use a decimal point, and no comma between thousands"
              : "";
      throw new IllegalArgumentException(Words.quote(text) + " is not " + expected + hint);
    }
    return new BigDecimal(matcher.group(1).replace("_", "")).multiply(BigDecimal.valueOf(unit));
  }

  private static BigDecimal within(String text, BigDecimal number, BigDecimal min, BigDecimal max) {
    if (number.compareTo(min) < 0) {
      throw new IllegalArgumentException(
          Words.quote(text) + " is too small; the least is " + plain(min));
    }
    if (number.compareTo(max) > 0) {
      throw new IllegalArgumentException(
          Words.quote(text) + " is too large; the most is " + plain(max));
    }
    return number;
  }

  private static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }
}
