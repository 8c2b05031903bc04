package cairn.tools.operations.monitor;

import cairn.forwarder.util.input.Words;
import cairn.tools.lab.report.Markup;
import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** A table whose columns are given as functions of a row. */
final class HtmlTable<T> {
  /** Text is cut at this length, because a name can be 8,800 bytes long. */
  private static final int MAX_TEXT = 200;

  private record Column<T>(String title, String style, Function<T, Object> cell) {}

  private final List<T> rows;
  private final List<Column<T>> columns = new ArrayList<>();

  HtmlTable(List<T> rows) {
    this.rows = rows;
  }

  HtmlTable<T> text(String title, Function<T, String> cell) {
    return add(
        title, "text", row -> Ascii.truncate(Words.printable(cell.apply(row)), MAX_TEXT, "…"));
  }

  /** Adds a column of single words, which the style sheet colours. */
  HtmlTable<T> state(String title, Function<T, String> cell) {
    return add(
        title,
        "text",
        row -> new Markup().add("<span class='?'>?</span>", cell.apply(row), cell.apply(row)));
  }

  HtmlTable<T> count(String title, ToLongFunction<T> cell) {
    return figure(title, row -> Amounts.count(cell.applyAsLong(row)));
  }

  HtmlTable<T> figure(String title, Function<T, Object> cell) {
    return add(title, "number", cell);
  }

  private HtmlTable<T> add(String title, String style, Function<T, Object> cell) {
    columns.add(new Column<>(title, style, cell));
    return this;
  }

  /** Returns the table, or the sentence if there are no rows. */
  Markup or(String sentence) {
    if (rows.isEmpty()) {
      return new Markup().add("<p class='empty'>?</p>", sentence);
    }
    Markup table = new Markup().add("<div class='scroll'><table><thead><tr>");
    columns.forEach(column -> table.add("<th class='?'>?</th>", column.style, column.title));
    table.add("</tr></thead><tbody>");
    for (T row : rows) {
      table.add("<tr>");
      columns.forEach(
          column -> table.add("<td class='?'>?</td>", column.style, column.cell.apply(row)));
      table.add("</tr>");
    }
    return table.add("</tbody></table></div>");
  }
}
