package cairn.tools.console;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Words;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table that is printed in aligned columns. Columns of numbers are aligned to the right. */
public final class TextTable {
  private static final Pattern NUMERIC = Pattern.compile("-?|-?\\d[\\d,.]*%?( ± [\\d,.]+%?)?");

  private final List<List<String>> rows = new ArrayList<>();

  public TextTable(String... headings) {
    rows.add(List.of(headings));
  }

  public void add(Object... cells) {
    checkArgument(cells.length == rows.get(0).size(), "a row must have a cell for each heading");
    rows.add(Stream.of(cells).map(cell -> Words.printable(cell.toString())).toList());
  }

  public void print(PrintWriter out) {
    List<String> formats = IntStream.range(0, rows.get(0).size()).mapToObj(this::formatOf).toList();
    String format = String.join("  ", formats);
    rows.forEach(row -> out.println(String.format(format, row.toArray()).stripTrailing()));
    out.flush();
  }

  private String formatOf(int column) {
    int width = rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0);
    boolean numeric =
        rows.stream().skip(1).allMatch(row -> NUMERIC.matcher(row.get(column)).matches());
    return "%" + (numeric ? "" : "-") + Math.max(1, width) + "s";
  }
}
