package cairn.tools.lab.trace;

import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.CsvFile;
import cairn.tools.lab.text.Header;
import cairn.tools.lab.text.Lines;
import cairn.tools.lab.text.Separator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a log in columns that a comma, a tab or another {@link Separator} divides. */
final class DelimitedLog extends TextLog {
  private final CsvFile csv;

  private DelimitedLog(Lines lines, CsvFile csv, Header header, String format) {
    super(lines, format, header);
    this.csv = csv;
  }

  /** Opens a file that must have a header, with the chosen columns or the usual ones. */
  static Table headed(Lines lines, Optional<Separator> separator, ChosenColumns chosen) {
    List<String> named = chosen.all().filter(column -> !ChosenColumns.isNumber(column)).toList();
    List<String> keys = named.stream().map(Header::key).toList();
    String first = lines.peek().get(0);
    Optional<CsvFile> csv =
        CsvFile.headed(
            lines,
            separator.map(List::of).orElse(List.of(Separator.values())),
            key ->
                keys.contains(key) || LogField.CHOOSABLE.stream().anyMatch(f -> f.isKnownAs(key)));
    if (csv.isEmpty()) {
      lines.skip(1);
      throw lines.error(
          "this is not a header that names %s: %s; add one, or name its columns, such as 'trace: {file: F, time: 1, name: 2}'"
              .formatted(
                  named.isEmpty()
                      ? "the columns router,name, nor a known log format"
                      : String.join(", ", named),
                  Words.quote(first)));
    }
    return new DelimitedLog(lines, csv.get(), csv.get().columns(), "");
  }

  /**
   * Opens a file whose columns were chosen by number. It may have a header all the same, as its
   * first row or in a comment above that, and the header may state units.
   */
  static Table numbered(
      Lines lines, List<String> sample, Optional<Separator> given, ChosenColumns chosen) {
    int last = chosen.all().mapToInt(Integer::parseInt).max().orElseThrow();
    Separator separator =
        given
            .or(() -> Separator.of(sample, Math.max(2, last)))
            .or(() -> last == 1 ? Optional.of(Separator.TAB) : Optional.empty())
            .orElseThrow(
                () ->
                    lines.error(
                        "most lines have no column "
                            + last
                            + "; check the numbers, or give the 'separator'"));
    CsvFile csv = CsvFile.headless(lines, separator);
    List<String> start = lines.peek();
    int width = separator.cellsOrNone(sample.get(sample.size() / 2)).size();
    Header header = new Header(List.of());
    int linesBeforeData = 0;
    // Titles look like headers too, so the header is the last such line before the data.
    for (int i = 0; i < start.size(); i++) {
      boolean isComment = start.get(i).startsWith("#");
      List<String> cells = separator.cellsOrNone(start.get(i).replaceFirst("^#+", ""));
      if (isHeader(cells, chosen) && (!isComment || cells.size() == width)) {
        if (linesBeforeData > 0 && isRowOfUnits(cells)) {
          break;
        }
        header = new Header(cells);
        linesBeforeData = isComment ? linesBeforeData : i + 1;
      } else if (!isComment && cells.size() >= last && !String.join("", cells).isEmpty()) {
        break;
      }
    }
    lines.skip(linesBeforeData);
    return new DelimitedLog(
        lines, csv, header, linesBeforeData > 0 ? "columns under a header" : "");
  }

  private static boolean isRowOfUnits(List<String> cells) {
    return cells.stream()
        .allMatch(
            cell ->
                Sizes.isMissing(cell) || LogField.TIME.isUnit(cell) || LogField.SIZE.isUnit(cell));
  }

  private static boolean isHeader(List<String> cells, ChosenColumns chosen) {
    Predicate<String> isWord = cell -> cell.matches("\\D+") && !Sizes.isMissing(cell);
    return Stream.of(LogField.NAME, LogField.ROUTER, LogField.TIME, LogField.SIZE)
        .anyMatch(
            field ->
                !chosen.of(field).isEmpty()
                    && chosen.of(field).stream()
                        .map(column -> Table.cell(cells, Integer.parseInt(column) - 1))
                        .allMatch(
                            field == LogField.TIME || field == LogField.SIZE
                                ? isWord
                                : field::isKnownAs));
  }

  @Override
  public @Nullable List<String> next() {
    while (csv.next()) {
      if (!csv.cells().equals(header.names())) {
        return csv.cells();
      }
    }
    return null;
  }

  @Override
  public boolean hasDecimalCommas() {
    return csv.hasDecimalCommas();
  }
}
