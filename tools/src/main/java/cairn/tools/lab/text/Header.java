package cairn.tools.lab.text;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Words;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The names of a table's columns, as the file writes them; none if it has no header. A method that
 * finds a fault throws {@link IllegalArgumentException} with the cause.
 */
public record Header(List<String> names) {
  /** Returns a name as it is compared: {@code Client IP} and {@code client_ip} are the same. */
  public static String key(String name) {
    return Words.normalise(name).replace(' ', '-');
  }

  /** Returns the column's index, or {@link CsvFile#ABSENT}. */
  public int column(String name) {
    int[] found =
        IntStream.range(0, names.size()).filter(i -> key(names.get(i)).equals(key(name))).toArray();
    checkArgument(found.length <= 1, "the column %s is given twice; keep one", Words.quote(name));
    return found.length == 0 ? CsvFile.ABSENT : found[0];
  }

  /** Returns the index of a column that the file must have. The error ends with {@code fix}. */
  public int require(String name, String fix) {
    if (column(name) == CsvFile.ABSENT) {
      throw new IllegalArgumentException(
          Words.nearest(name, names)
              .map(typed -> Words.unknown("column", typed, List.of(name)))
              .orElse(
                  "the column %s is missing; the file has %s; %s"
                      .formatted(Words.quote(name), Words.quote(String.join(", ", names)), fix)));
    }
    return column(name);
  }

  /** Returns what a message calls the column. */
  public String title(int column) {
    return column < names.size() ? names.get(column) : "column " + (column + 1);
  }
}
