package cairn.tools.lab.trace;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.Decimals;
import com.google.common.base.CharMatcher;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads one log's sizes as bytes. A bad one throws {@link IllegalArgumentException}. */
final class Sizes {
  private static final CharMatcher DIGITS = CharMatcher.inRange('0', '9');
  private static final Pattern MISSING = Pattern.compile("(?i)|-|-1|n/?a|nan|null|none|\\\\N");
  private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}([, '\u202f]\\d{3}){1,4}");

  private final long unitBytes;
  private final Decimals decimals;

  Sizes(long unitBytes, boolean expectsDecimalComma) {
    this.unitBytes = unitBytes;
    decimals = new Decimals(expectsDecimalComma);
  }

  /** Returns the bytes in a unit such as {@code kB} or {@code 512}. */
  static long unit(String text) {
    String size = text.replaceFirst("(?i)(?:(?<=[kmg])(?:ilo|ega|iga))?bytes?$", "b");
    return Values.byteSize(size.matches("\\p{L}+") ? "1" + size : size, 1, 1L << 30);
  }

  /** Returns the bytes in the unit that a header states, or 1 if it states none. */
  static long unitOfHeader(String header) {
    // The header may be nothing but its unit.
    String unit = LogField.SIZE.unitIn("size " + header).orElse("");
    checkArgument(
        unit.isEmpty() ? !header.matches(".* [(\\[].*[)\\]]") : unit.matches(".*b(ytes?)?"),
        "the unit of the column %s is not known in bytes; give it, as in 'trace: {file: F, size-unit: 512}'",
        Words.quote(header));
    return unit.isEmpty() ? 1 : unit(unit);
  }

  static boolean isMissing(String text) {
    return MISSING.matcher(text).matches();
  }

  long bytes(String text) {
    // Nearly every row has plain digits, which need no regular expression.
    if (unitBytes == 1 && !text.isEmpty() && DIGITS.matchesAllOf(text)) {
      return Values.integer(text, 0, LoggedRequest.MAX_BYTES);
    }
    if (isMissing(text)) {
      return LoggedRequest.UNSIZED;
    }
    if (unitBytes > 1 && Character.isDigit(text.charAt(text.length() - 1))) {
      double units = decimals.read(text, 0, (double) LoggedRequest.MAX_BYTES / unitBytes);
      return Math.round(units * unitBytes);
    }
    String digits = GROUPED.matcher(text).matches() ? text.replaceAll("\\D", "") : text;
    return Values.byteSize(digits, 0, LoggedRequest.MAX_BYTES);
  }

  void note(Consumer<String> notes) {
    if (unitBytes > 1) {
      notes.accept("sizes are read in units of " + unitBytes + " bytes");
    }
    decimals.note(notes);
  }
}
