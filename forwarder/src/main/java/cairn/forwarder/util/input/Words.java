package cairn.forwarder.util.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Compares the keys and keywords that users type, and words the messages about them. Users may
 * write a key in any letter case, with {@code -} or {@code _}.
 */
public final class Words {
  private static final int MAX_QUOTED = 80;
  private static final int MAX_LISTED = 30;
  private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cf}\\p{Z}&&[^ ]]");

  private Words() {}

  public static String normalise(String word) {
    return word.strip().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Returns the keyword for a constant: {@code HYBRID_AM} is {@code hybrid-am}. */
  public static String of(Enum<?> constant) {
    return normalise(constant.name());
  }

  /**
   * Quotes a user's text for a message. It is shortened, and invisible characters are spelled out.
   */
  public static String quote(String text) {
    String start = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
    return "'"
        + INVISIBLE
            .matcher(printable(start))
            .replaceAll(found -> "<U+%04X>".formatted(found.group().codePointAt(0)))
        + "'";
  }

  /** Replaces control characters, so that the text cannot forge a line or move a cursor. */
  public static String printable(String text) {
    StringBuilder out = new StringBuilder();
    text.codePoints().forEach(c -> out.appendCodePoint(Character.isISOControl(c) ? '?' : c));
    return out.toString();
  }

  /** Returns a count with its noun, such as "1 segment" or "2 segments". */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** Returns a message such as "unknown key 'capcity'; did you mean 'capacity'?". */
  public static String unknown(String kind, String word, Collection<String> known) {
    String message = "unknown " + kind + " " + quote(word);
    if (known.isEmpty()) {
      return message + "; none is expected here";
    }
    Optional<String> nearest = nearest(word, known);
    if (nearest.isPresent()) {
      return message + "; did you mean " + quote(nearest.get()) + "?";
    }
    return message
        + "; choose from "
        + printable(known.stream().limit(MAX_LISTED).collect(Collectors.joining(", ")))
        + (known.size() > MAX_LISTED ? " and " + (known.size() - MAX_LISTED) + " more" : "");
  }

  /**
   * Returns the known word of which this is most likely a misspelling, or a shorter or longer form.
   */
  public static Optional<String> nearest(String word, Collection<String> known) {
    String typed = normalise(word.substring(0, Math.min(word.length(), MAX_QUOTED)));
    return known.stream()
        .filter(each -> isNear(typed, normalise(each)))
        .min(Comparator.comparingInt(each -> distance(typed, normalise(each))));
  }

  private static boolean isNear(String a, String b) {
    int shorter = Math.min(a.length(), b.length());
    int longer = Math.max(a.length(), b.length());
    return distance(a, b) <= Math.min(longer - 1, Math.max(1, longer / 3))
        || (shorter >= 4 && (a.startsWith(b) || b.startsWith(a)));
  }

  /** Returns the edit distance, in which swapping two neighbouring letters is one step. */
  private static int distance(String a, String b) {
    int[][] steps = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          steps[i][j] = i + j;
          continue;
        }
        int change = steps[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        steps[i][j] = Math.min(change, 1 + Math.min(steps[i - 1][j], steps[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          steps[i][j] = Math.min(steps[i][j], steps[i - 2][j - 2] + 1);
        }
      }
    }
    return steps[a.length()][b.length()];
  }
}
