package cairn.tools.lab.text;

import static com.google.common.collect.ImmutableMultiset.toImmutableMultiset;

import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The characters that can separate the cells of a row, in the order in which they are tried. Each
 * line is split by itself, because a CSV library would let one stray quote swallow the rest of a
 * log.
 */
public enum Separator {
  TAB("\t"),
  SEMICOLON(";"),
  COMMA(","),
  BAR("|"),
  COLONS("::"),
  /** Any run of spaces and tabs. */
  SPACE(" ");

  private final String symbol;

  Separator(String symbol) {
    this.symbol = symbol;
  }

  /**
   * Guesses the separator. It prefers one that splits nine lines in ten into the same number of
   * cells, and otherwise takes one that gives over half of them at least {@code leastCells}.
   */
  public static Optional<Separator> of(List<String> lines, int leastCells) {
    Predicate<Separator> givesOneWidth =
        separator ->
            separator.widths(lines, leastCells).entrySet().stream()
                .anyMatch(width -> width.getCount() > 0.9 * lines.size());
    Predicate<Separator> splitsMost =
        separator -> 2 * separator.widths(lines, leastCells).size() > lines.size();
    return Stream.of(givesOneWidth, splitsMost)
        .flatMap(test -> Stream.of(values()).filter(test))
        .findFirst();
  }

  private Multiset<Integer> widths(List<String> lines, int leastCells) {
    return lines.stream()
        .map(line -> cellsOrNone(line).size())
        .filter(width -> width >= leastCells)
        .collect(toImmutableMultiset());
  }

  /** Splits a line as {@link #split} does, but returns no cells if a quote is left open. */
  public List<String> cellsOrNone(String line) {
    List<String> cells = split(line);
    return cells == null ? List.of() : cells;
  }

  /**
   * Returns the cells without their quotes and surrounding space, or null if a quote is left open.
   */
  @Nullable List<String> split(String line) {
    String text = line.replace('\u00a0', ' ');
    if (this == SPACE) {
      text = text.replace('\t', ' ').strip();
    }
    List<String> cells = new ArrayList<>();
    for (int at = 0; at <= text.length(); ) {
      while (at < text.length() && text.charAt(at) == ' ') {
        at++;
      }
      boolean quoted = text.startsWith("\"", at);
      int close = quoted ? closingQuote(text, at + 1) : closingBracket(text, at);
      if (close < 0) {
        return null;
      }
      int end = text.indexOf(symbol, close);
      end = end < 0 ? text.length() : end;
      cells.add(
          quoted && text.substring(close + 1, end).isBlank()
              ? text.substring(at + 1, close).replace("\"\"", "\"").strip()
              : text.substring(at, end).strip());
      at = end + symbol.length();
    }
    return cells;
  }

  /** Logs that separate with spaces put brackets round a date, which is then one cell. */
  private int closingBracket(String text, int at) {
    return this == SPACE && text.startsWith("[", at) ? Math.max(at, text.indexOf(']', at)) : at;
  }

  private static int closingQuote(String text, int from) {
    int at = text.indexOf('"', from);
    while (at >= 0 && text.startsWith("\"", at + 1)) {
      at = text.indexOf('"', at + 2);
    }
    return at;
  }
}
