package cairn.tools.lab.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What parts the cells of a row, the likeliest first. Rows are split a line at a time, because a
 * CSV library lets one stray quote swallow the rest of a log.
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

  /** The likeliest one that gives most of the lines one number of cells, and at least this many. */
  public static Optional<Separator> of(List<String> lines, int leastCells) {
    for (double share : new double[] {0.9, 0.5}) {
      for (Separator separator : values()) {
        Map<Integer, Long> widths =
            lines.stream()
                .map(line -> separator.cellsOrNone(line).size())
                .filter(width -> width >= leastCells)
                .collect(
                    Collectors.groupingBy(width -> share > 0.5 ? width : 0, Collectors.counting()));
        if (widths.values().stream().anyMatch(count -> count > share * lines.size())) {
          return Optional.of(separator);
        }
      }
    }
    return Optional.empty();
  }

  /** As {@link #split}, but empty if a quote is left open. */
  public List<String> cellsOrNone(String line) {
    List<String> cells = split(line);
    return cells == null ? List.of() : cells;
  }

  /** The cells without their quotes and surrounding space; null if a quote is left open. */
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

  /** Logs that are parted by spaces put a date in brackets. */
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
