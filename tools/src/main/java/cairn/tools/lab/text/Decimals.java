package cairn.tools.lab.text;

import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import com.google.common.base.CharMatcher;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one column, which may have a decimal point or a decimal comma. In {@code
 * 1.250} the point could also separate thousands. Such a number is read as a fraction, unless
 * another row shows that the column's decimal mark is the other one; then it is refused.
 */
public final class Decimals {
  private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern COMMA_THOUSANDS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}((,\\d{3}){1,6}\\.\\d+|(,\\d{3}){2,6})");
  private static final Pattern POINT_THOUSANDS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}((\\.\\d{3}){1,6},\\d+|(\\.\\d{3}){2,6})");
  private static final CharMatcher SPACES = CharMatcher.anyOf(" '\u202f");
  private static final Pattern SPACED_THOUSANDS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([ '\u202f]\\d{3}){1,6}([.,]\\d+)?");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("[-+]?\\d+,\\d+([eE][-+]?\\d+)?");

  private final boolean expectsComma;

  // The latest number of each kind is kept, so that an error can quote it.
  private @Nullable String provesPoint;
  private @Nullable String provesComma;
  private @Nullable String ambiguousPoint;
  private @Nullable String ambiguousComma;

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
    if (text.length() <= "-999.999".length() && AMBIGUOUS.matcher(text).matches()) {
      ambiguousComma = hasComma ? text : ambiguousComma;
      ambiguousPoint = hasComma ? ambiguousPoint : text;
      plain = text.replace(',', '.');
    } else if (!hasComma && point == text.lastIndexOf('.')) {
      provesPoint = text;
    } else if (COMMA_THOUSANDS.matcher(text).matches()) {
      provesPoint = text;
      plain = text.replace(",", "");
    } else if (POINT_THOUSANDS.matcher(text).matches() || DECIMAL_COMMA.matcher(text).matches()) {
      provesComma = text;
      plain = text.replace(".", "").replace(',', '.');
    }
    refuseBoth(ambiguousPoint, provesComma);
    refuseBoth(ambiguousComma, provesPoint);
    refuseBoth(ambiguousPoint, ambiguousComma);
    if (ambiguousComma != null && provesComma == null && !expectsComma) {
      throw ambiguous("", ambiguousComma);
    }
    return Values.number(plain, min, max);
  }

  /** Adds a note if a point was read as a decimal mark in a file that should have commas. */
  public void note(Consumer<String> notes) {
    if (expectsComma && ambiguousPoint != null && provesPoint == null) {
      notes.accept(
          Words.quote(ambiguousPoint)
              + " is read as "
              + Values.format(Double.parseDouble(ambiguousPoint))
              + "; write thousands with no separator");
    }
  }

  private static void refuseBoth(@Nullable String doubtful, @Nullable String other) {
    if (doubtful != null && other != null) {
      throw ambiguous("beside " + Words.quote(other) + ", ", doubtful);
    }
  }

  private static AmbiguousException ambiguous(String context, String doubtful) {
    return new AmbiguousException(
        "%s%s could be %s or a fraction; use one decimal mark, and no separator for thousands"
            .formatted(context, Words.quote(doubtful), doubtful.replaceAll("[.,]", "")));
  }
}
