package cairn.forwarder.input;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Keys and keywords, which users may write in any letter case with {@code -} or {@code _}. */
public final class Words {
  private static final int MAX_QUOTED = 80;
  private static final int MAX_LISTED = 30;

  private Words() {}

  public static String normalise(String word) {
    return word.strip().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The keyword for a constant: {@code HYBRID_AM} is {@code hybrid-am}. */
  public static String of(Enum<?> constant) {
    return normalise(constant.name());
  }

  /** A user's text for a message: quoted, printable and short. */
  public static String quote(String text) {
    return "'"
        + printable(text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text)
        + "'";
  }

  /** The text with control characters replaced, so that it cannot forge a line or move a cursor. */
  public static String printable(String text) {
    StringBuilder out = new StringBuilder();
    text.codePoints().forEach(c -> out.appendCodePoint(Character.isISOControl(c) ? '?' : c));
    return out.toString();
  }

  /** Such as "1 segment" or "2 segments". */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** Such as "unknown key 'capcity'; did you mean 'capacity'?". */
  public static String unknown(String kind, String word, Collection<String> known) {
    String message = "unknown " + kind + " " + quote(word);
    if (known.isEmpty()) {
      return message + "; none is expected here";
    }
    String typed = normalise(word.substring(0, Math.min(word.length(), MAX_QUOTED)));
    String nearest =
        Collections.min(known, Comparator.comparingInt(k -> distance(typed, normalise(k))));
    boolean isClose = distance(typed, normalise(nearest)) <= Math.max(2, typed.length() / 3);
    String others =
        isClose || known.size() > MAX_LISTED ? "" : " Known: " + String.join(", ", known);
    return message + "; did you mean " + quote(nearest) + "?" + others;
  }

  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[b.length()];
  }
}
