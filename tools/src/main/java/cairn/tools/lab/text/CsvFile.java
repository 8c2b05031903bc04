package cairn.tools.lab.text;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Streams the rows of a delimited file. A bad row or cell throws {@link IllegalArgumentException}
 * with the cause, and the next row can still be read.
 */
public final class CsvFile {
  /** The index of a column that the file does not have. */
  public static final int ABSENT = -1;

  private static final int MAX_LINES_IN_ROW = 20;
  private static final int MAX_TITLE_LINES = 20;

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
   * Finds the header and its separator, and moves past it and any titles above it. The header is
   * the line with the most wanted column names. Among equals, a line as wide as the rows below it
   * wins, and then one that is not a comment.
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
        long wanted = cells.stream().map(Header::key).distinct().filter(isWanted).count();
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
      if (start.stream().limit(i).filter(row -> !row.startsWith("#")).count() > MAX_TITLE_LINES) {
        break;
      }
    }
    lines.skip(bestLine);
    return Optional.ofNullable(best);
  }

  public Header columns() {
    return new Header(header);
  }

  /** Returns the header as it is written, without the columns that have no name. */
  public List<String> header() {
    return header.stream().filter(name -> !name.isEmpty()).toList();
  }

  /** Returns the column's index, or {@link #ABSENT}. */
  public int column(String name) {
    return columns().column(name);
  }

  /** Returns the index of a column that the file must have. */
  public int require(String name, String fix) {
    return columns().require(name, fix);
  }

  /** Moves to the next row that is not empty, a comment or the header again; false at the end. */
  public boolean next() {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (line.startsWith("#")
          && (header.size() < 2 || separator.cellsOrNone(line).size() != header.size())) {
        continue;
      }
      List<String> row = separator.split(line);
      cells = row == null ? joinQuotedLines(line) : row;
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

  /** Joins the next lines to one whose quote is open, if that gives a row as wide as the header. */
  private List<String> joinQuotedLines(String line) {
    StringBuilder joined = new StringBuilder(line);
    List<String> rest = lines.peek();
    for (int i = 0; i < Math.min(rest.size(), MAX_LINES_IN_ROW); i++) {
      List<String> row = separator.split(joined.append('\n').append(rest.get(i)).toString());
      if (row != null && row.size() == header.size() && !isRowByItself(rest.get(i))) {
        lines.skip(i + 1);
        return row;
      }
    }
    throw new IllegalArgumentException("not valid CSV; check that each quote is closed");
  }

  private boolean isRowByItself(String line) {
    List<String> row = separator.split(line);
    return row != null && row.size() == header.size() && !line.contains("\"");
  }

  /**
   * Returns the cell's text, which is empty if the row ends before it or the column is {@link
   * #ABSENT}.
   */
  public String cell(int column) {
    return column == ABSENT || column >= cells.size() ? "" : cells.get(column);
  }

  /** Parses a cell that must not be empty. An error is prefixed with the column's name. */
  public <T> T get(int column, Function<String, T> parser) {
    try {
      checkArgument(!cell(column).isEmpty(), "a value is missing; fill it in or remove the row");
      return parser.apply(cell(column));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(columns().title(column) + ": " + e.getMessage(), e);
    }
  }

  /** Returns the cells of the current row. */
  public List<String> cells() {
    return cells;
  }

  /** Spreadsheets that separate with semicolons do so because their numbers have decimal commas. */
  public boolean hasDecimalCommas() {
    return separator == Separator.SEMICOLON;
  }
}
