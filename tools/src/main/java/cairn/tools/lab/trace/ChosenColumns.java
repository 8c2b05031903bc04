package cairn.tools.lab.trace;

import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import cairn.tools.lab.text.CsvFile;
import cairn.tools.lab.text.Header;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The columns that a scenario names for each field, by their headers or by their numbers from 1.
 */
record ChosenColumns(Map<LogField, List<String>> byField) {
  static ChosenColumns read(YamlSection section) {
    Map<LogField, List<String>> chosen = new EnumMap<>(LogField.class);
    for (LogField field : LogField.CHOOSABLE) {
      List<YamlNode> items = section.items(Words.of(field));
      for (YamlNode item : items) {
        if (item.text().matches("0|-\\d+")) {
          throw item.error("columns are numbered from 1");
        }
        if (items.size() > 1 && (field == LogField.SIZE || field == LogField.ROUTER)) {
          throw item.error("give one column");
        }
      }
      chosen.put(field, items.stream().map(YamlNode::text).toList());
    }
    return new ChosenColumns(chosen);
  }

  static boolean isNumber(String column) {
    return column.matches("[1-9]\\d{0,3}");
  }

  /** Returns the column's index from 0, or throws {@link IllegalArgumentException}. */
  static int indexOf(String column, Header header) {
    if (isNumber(column)) {
      return Integer.parseInt(column) - 1;
    }
    int index = header.column(column);
    if (index == CsvFile.ABSENT) {
      throw new IllegalArgumentException(Words.unknown("column", column, header.names()));
    }
    return index;
  }

  List<String> of(LogField field) {
    return byField.getOrDefault(field, List.of());
  }

  Stream<String> all() {
    return byField.values().stream().flatMap(List::stream);
  }

  boolean isEmpty() {
    return all().findAny().isEmpty();
  }

  /** Whether the file needs no header: the name is chosen, and every column is a number. */
  boolean areNumbered() {
    return !of(LogField.NAME).isEmpty() && all().allMatch(ChosenColumns::isNumber);
  }
}
