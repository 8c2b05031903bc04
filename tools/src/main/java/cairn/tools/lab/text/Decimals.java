package cairn.tools.lab.text;

import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import com.google.common.base.CharMatcher;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one column's numbers, with a decimal point or comma. {@code 1.250} could also be a number
 * in thousands, so it is refused where other rows show that the decimal mark is the other one.
 */
public final class Decimals {
  private static final Pattern EITHER = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern COMMA_THOUSANDS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}((,\\d{3}){1,6}\\.\\d+|(,\\d{3}){2,6})");
  private static final Pattern POINT_THOUSANDS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}((\\.\\d{3}){1,6},\\d+|(\\.\\d{3}){2,6})");
  private static final CharMatcher SPACES = CharMatcher.anyOf(" '\u202f");
  private static final Pattern SPACED_THOUSANDS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([ '\u202f]\\d{3}){1,6}([.,]\\d+)?");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("[-+]?\\d+,\\d+([eE][-+]?\\d+)?");

  private final boolean expectsComma;
  private @Nullable String withPoint;
  private @Nullable String withComma;
  private @Nullable String openPoint;
  private @Nullable String openComma;

  public Decimals(boolean expectsComma) {
    this.expectsComma = expectsComma;
  }

  public double read(String written, double min, double max) {
    boolean isSpaced = SPACES.matchesAnyOf(written) && SPACED_THOUSANDS.matcher(written).matches();
    String text = isSpaced ? SPACES.removeFrom(written) : written;
    boolean hasComma = text.indexOf(',') >= 0;
    int point = text.indexOf('.');
    if (!hasComma && point < 0) {
      return Values.number(text, min, max);
    }
    String plain = text;
    if (text.length() <= "-999.999".length() && EITHER.matcher(text).matches()) {
      openComma = hasComma ? text : openComma;
      openPoint = hasComma ? openPoint : text;
      plain = text.replace(',', '.');
    } else if (!hasComma && point == text.lastIndexOf('.')) {
      withPoint = text;
    } else if (COMMA_THOUSANDS.matcher(text).matches()) {
      withPoint = text;
      plain = text.replace(",", "");
    } else if (POINT_THOUSANDS.matcher(text).matches() || DECIMAL_COMMA.matcher(text).matches()) {
      withComma = text;
      plain = text.replace(".", "").replace(',', '.');
    }
    refuse(openPoint, withComma);
    refuse(openComma, withPoint);
    refuse(openPoint, openComma);
    if (openComma != null && withComma == null && !expectsComma) {
      throw ambiguous("", openComma);
    }
    return Values.number(plain, min, max);
  }

  /** Tells what was assumed of the numbers read so far. */
  public void note(Consumer<String> notes) {
    if (expectsComma && openPoint != null && withPoint == null) {
      notes.accept(
          Words.quote(openPoint)
              + " is read as "
              + Values.format(Double.parseDouble(openPoint))
              + "; write thousands with no separator");
    }
  }

  private static void refuse(@Nullable String open, @Nullable String other) {
    if (open != null && other != null) {
      throw ambiguous("beside " + Words.quote(other) + ", ", open);
    }
  }

  private static AmbiguousException ambiguous(String context, String open) {
    return new AmbiguousException(
        "%s%s could be %s or a fraction; use one decimal mark, and no separator for thousands"
            .formatted(context, Words.quote(open), open.replaceAll("[.,]", "")));
  }
}
