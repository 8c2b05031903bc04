package cairn.tools.lab.trace;

import cairn.tools.lab.text.Header;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A log in any format, seen as rows of text under one header. */
interface Table extends AutoCloseable {
  /** Returns the format's name for a note, or nothing for plain columns. */
  String format();

  Header header();

  /**
   * Returns the cells of the next row, or null at the end. A row may end before the header does.
   *
   * @throws IllegalArgumentException with the cause if the row is broken; the next can still be
   *     read
   */
  @Nullable List<String> next();

  /** Returns the number of the line or record that was read last. */
  long line();

  default boolean hasDecimalCommas() {
    return false;
  }

  @Override
  void close();

  static String cell(List<String> row, int column) {
    return column < row.size() ? row.get(column) : "";
  }
}
