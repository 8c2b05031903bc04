package cairn.tools.lab.trace;

import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.CsvFile;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Which columns hold each field. The cells of several are joined, as a date and a time are. */
final class Columns {
  private final Map<LogField, List<Integer>> indexes = new EnumMap<>(LogField.class);
  private final List<String> assumptions = new ArrayList<>();

  private Columns() {}

  /** From headers, or numbers from 1. With no name among them, the rest go by their headers. */
  static Columns find(CsvFile csv, Map<LogField, List<String>> chosen) {
    Columns columns = new Columns();
    chosen.forEach(
        (field, names) ->
            columns.indexes.put(
                field,
                names.stream()
                    .map(
                        name ->
                            isNumber(name)
                                ? Integer.parseInt(name) - 1
                                : csv.require(name, "choose one of those"))
                    .toList()));
    boolean isNamed = chosen.containsKey(LogField.NAME);
    for (LogField field : LogField.values()) {
      if (!chosen.containsKey(field) && !isNamed) {
        columns.guess(csv, field);
      }
    }
    columns.noteIgnored(csv, isNamed);
    return columns;
  }

  static boolean isNumber(String column) {
    return column.matches("[1-9]\\d{0,3}");
  }

  List<Integer> of(LogField field) {
    return indexes.getOrDefault(field, List.of());
  }

  List<String> assumptions() {
    return assumptions;
  }

  private void guess(CsvFile csv, LogField field) {
    List<String> found =
        field == LogField.TIME && has(csv, "date") && has(csv, "time")
            ? List.of("date", "time")
            : field.headers().stream().filter(header -> has(csv, header)).limit(1).toList();
    String word = Words.of(field);
    if (found.isEmpty() && field == LogField.NAME) {
      csv.require(word, "say which holds the object, as in 'trace: {file: F, name: COLUMN}'");
    }
    if (found.isEmpty() && field == LogField.ROUTER && csv.misspelling(word).isPresent()) {
      csv.require(word, "correct it");
    }
    indexes.put(field, found.stream().map(csv::column).toList());
    if (!found.isEmpty() && !found.equals(List.of(word))) {
      assumptions.add(
          "the "
              + word
              + " is taken from the column "
              + Words.quote(String.join("' and '", found)));
    }
  }

  private static boolean has(CsvFile csv, String header) {
    return csv.column(header) != CsvFile.ABSENT;
  }

  /** Where the user chose the columns, only those that look like a field left out are news. */
  private void noteIgnored(CsvFile csv, boolean isNamed) {
    List<String> used = indexes.values().stream().flatMap(List::stream).map(csv::title).toList();
    List<String> missing =
        List.of(LogField.values()).stream()
            .filter(field -> of(field).isEmpty())
            .map(Words::of)
            .toList();
    String ignored =
        csv.header().stream()
            .filter(header -> !used.contains(header))
            .filter(header -> !isNamed || missing.contains(CsvFile.key(header)))
            .map(
                header ->
                    Words.quote(header)
                        + Words.nearest(header, isNamed ? List.of() : missing)
                            .map(word -> " (did you mean '" + word + "'?)")
                            .orElse(""))
            .collect(Collectors.joining(", "));
    if (!ignored.isEmpty()) {
      assumptions.add("columns that are ignored: " + ignored);
    }
  }
}
