package cairn.tools.lab.text;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Words;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Streams the rows of a delimited file. A bad row or cell throws {@link IllegalArgumentException}
 * with the cause, and the next row can still be read.
 */
public final class CsvFile {
  /** In place of a column's index. */
  public static final int ABSENT = -1;

  private static final int MAX_LINES_IN_ROW = 20;

  private final Lines lines;
  private final Separator separator;
  private final List<String> header;
  private List<String> cells = List.of();

  private CsvFile(Lines lines, Separator separator, List<String> header) {
    this.lines = lines;
    this.separator = separator;
    this.header = header;
  }

  public static CsvFile headless(Lines lines, Separator separator) {
    return new CsvFile(lines, separator, List.of());
  }

  /**
   * Moves past any titles and the header: the first line that has a wanted cell. It may be a
   * comment, such as the {@code #Fields:} of W3C logs, unless a plain line has more such cells.
   */
  public static Optional<CsvFile> headed(
      Lines lines, List<Separator> separators, Predicate<String> isWanted) {
    List<String> start = lines.peek();
    CsvFile best = null;
    int bestLine = 0;
    long bestScore = 0;
    for (int i = 0; i < start.size(); i++) {
      boolean isComment = start.get(i).startsWith("#");
      String line = start.get(i).replaceFirst("^#+ *(?i:fields:)?", "");
      for (Separator separator : separators) {
        List<String> cells = separator.cellsOrNone(line);
        long wanted = cells.stream().map(CsvFile::key).distinct().filter(isWanted).count();
        boolean fitsRows =
            start.stream()
                .skip(i + 1)
                .filter(row -> !row.startsWith("#"))
                .limit(wanted == 0 ? 0 : 3)
                .anyMatch(row -> separator.cellsOrNone(row).size() == cells.size());
        boolean mayBeProse = isComment || separator == Separator.SPACE;
        long score = mayBeProse && !fitsRows ? 0 : 4 * wanted + (fitsRows ? 2 : 0);
        score += score > 0 && !isComment ? 1 : 0;
        if (score > bestScore) {
          best = new CsvFile(lines, separator, cells);
          bestLine = i + 1;
          bestScore = score;
        }
      }
      if (start.stream().limit(i).filter(row -> !row.startsWith("#")).count() > MAX_LINES_IN_ROW) {
        break;
      }
    }
    lines.skip(bestLine);
    return Optional.ofNullable(best);
  }

  /** A header as it is compared: {@code Client IP} and {@code client_ip} are {@code client-ip}. */
  public static String key(String header) {
    return Words.normalise(header).replace(' ', '-');
  }

  /** As written, but for columns with no name; empty for a file without one. */
  public List<String> header() {
    return header.stream().filter(name -> !name.isEmpty()).toList();
  }

  /** The column's index, or {@link #ABSENT}. */
  public int column(String name) {
    int[] found =
        IntStream.range(0, header.size())
            .filter(i -> key(header.get(i)).equals(key(name)))
            .toArray();
    if (found.length > 1) {
      throw lines.error("the column " + Words.quote(name) + " is given twice; keep one");
    }
    return found.length == 0 ? ABSENT : found[0];
  }

  /** The index of a column that the file must have. */
  public int require(String name, String fix) {
    if (column(name) == ABSENT) {
      throw lines.error(
          misspelling(name)
              .map(typed -> Words.unknown("column", typed, List.of(name)))
              .orElse(
                  "the column "
                      + Words.quote(name)
                      + " is missing; the header has "
                      + Words.quote(String.join(", ", header()))
                      + "; "
                      + fix));
    }
    return column(name);
  }

  /** A header that is near this name, if the name itself is absent. */
  public Optional<String> misspelling(String name) {
    return column(name) == ABSENT ? Words.nearest(name, header()) : Optional.empty();
  }

  /** Moves to the next row that is not empty, a comment or the header again; false at the end. */
  public boolean next() {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (line.startsWith("#")
          && (header.size() < 2 || separator.cellsOrNone(line).size() != header.size())) {
        continue;
      }
      List<String> row = separator.split(line);
      cells = row == null ? continued(line) : row;
      int width = cells.size();
      while (width > 0 && cells.get(width - 1).isEmpty()) {
        width--;
      }
      checkArgument(
          header.isEmpty() || width <= header.size(),
          "the row has more cells than the header; put quotes round a value that holds the separator");
      if (width > 0 && !cells.equals(header)) {
        return true;
      }
    }
    return false;
  }

  /** A quoted cell may hold line breaks, if the row then has as many cells as the header. */
  private List<String> continued(String line) {
    StringBuilder joined = new StringBuilder(line);
    List<String> rest = lines.peek();
    for (int i = 0; i < Math.min(rest.size(), MAX_LINES_IN_ROW); i++) {
      List<String> row = separator.split(joined.append('\n').append(rest.get(i)).toString());
      if (row != null && row.size() == header.size() && !isWhole(rest.get(i))) {
        lines.skip(i + 1);
        return row;
      }
    }
    throw new IllegalArgumentException("not valid CSV; check that each quote is closed");
  }

  private boolean isWhole(String line) {
    List<String> row = separator.split(line);
    return row != null && row.size() == header.size() && !line.contains("\"");
  }

  /** The cell's text; empty if the row ends before it, or the column is {@link #ABSENT}. */
  public String cell(int column) {
    return column == ABSENT || column >= cells.size() ? "" : cells.get(column);
  }

  /** The cell through a parser that throws {@link IllegalArgumentException} with the cause. */
  public <T> T get(int column, Function<String, T> parser) {
    try {
      checkArgument(!cell(column).isEmpty(), "a value is missing; fill it in or remove the row");
      return parser.apply(cell(column));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(title(column) + ": " + e.getMessage(), e);
    }
  }

  /** The column as a message calls it. */
  public String title(int column) {
    return column < header.size() ? header.get(column) : "column " + (column + 1);
  }

  /** Spreadsheets that separate with semicolons do so because their numbers have decimal commas. */
  public boolean hasDecimalCommas() {
    return separator == Separator.SEMICOLON;
  }
}
