package cairn.tools.lab.trace;

import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.CsvFile;
import cairn.tools.lab.text.Header;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Says which columns of one log hold each {@link LogField}. Where a field has several, such as a
 * date and a time of day, their cells are joined.
 *
 * <p>If the scenario chooses the name's column, only the columns that it chooses are read.
 * Otherwise the rest are found by their headers. The method and the status are always looked for,
 * because without them writes and errors would count as requests.
 */
final class Columns {
  private static final int MAX_LISTED = 12;

  private final Header header;
  private final List<List<String>> sample;
  private final Map<LogField, List<Integer>> indexes = new EnumMap<>(LogField.class);
  private final List<String> notes = new ArrayList<>();

  /** Throws {@link IllegalArgumentException} if a column that is needed is missing. */
  Columns(Table table, List<List<String>> sample, ChosenColumns chosen) {
    this.header = table.header();
    this.sample = sample;
    for (LogField field : LogField.CHOOSABLE) {
      indexes.put(
          field,
          chosen.of(field).stream().map(name -> ChosenColumns.indexOf(name, header)).toList());
    }
    boolean isNameChosen = has(LogField.NAME);
    if (!isNameChosen) {
      findByHeaders(table instanceof JsonLines);
    }
    find(LogField.COUNT, column -> true);
    find(LogField.STATUS, column -> nearlyAll(column, RowFilter::isStatus));
    findMethod();
    // In a format with fixed columns, it is no news that some are not needed.
    if (table instanceof DelimitedLog || table instanceof JsonLines) {
      noteIgnored(isNameChosen);
    }
  }

  boolean has(LogField field) {
    return !of(field).isEmpty();
  }

  List<Integer> of(LogField field) {
    return indexes.getOrDefault(field, List.of());
  }

  /** Returns the header of the field's first column, or an empty string if the log lacks it. */
  String title(LogField field) {
    return has(field) ? header.title(of(field).get(0)) : "";
  }

  /** Returns the field's header, followed by its unit if the first row is a row of units. */
  String titleWithUnit(LogField field) {
    String first = sample.isEmpty() ? "" : cell(sample.get(0), field);
    return field.isUnit(first) ? title(field) + " " + first : title(field);
  }

  /** Returns the field's text in a row, or an empty string if it has none. */
  String cell(List<String> row, LogField field) {
    List<Integer> parts = of(field);
    return switch (parts.size()) {
      case 0 -> "";
      case 1 -> Table.cell(row, parts.get(0));
      default ->
          parts.stream().map(at -> Table.cell(row, at)).collect(Collectors.joining(" ")).strip();
    };
  }

  void note(Consumer<String> out) {
    notes.stream().map(Words::printable).forEach(out);
  }

  private void findByHeaders(boolean isJson) {
    if (!has(LogField.TIME) && Stream.of("date", "time").allMatch(this::isHeader)) {
      indexes.put(LogField.TIME, List.of(header.column("date"), header.column("time")));
    }
    if (isJson) {
      // Beside a URL, the "name" of a JSON log is usually that of the program which wrote it.
      find(LogField.NAME, column -> LogField.NAME.rank(header.title(column)) > 0 && isUrl(column));
    }
    for (LogField field : LogField.CHOOSABLE) {
      find(field, column -> true);
    }
    if (!has(LogField.NAME)) {
      header.require("name", "say which holds the object, as in 'trace: {file: F, name: COLUMN}'");
    }
    if (!has(LogField.ROUTER)
        && Words.nearest("router", header.names()).filter(near -> !isJson).isPresent()) {
      header.require("router", "correct it");
    }
    if (!has(LogField.ROUTER) && isUrl(of(LogField.NAME).get(0))) {
      // With no other column for the client, a plain "host" may well be the client's.
      find(
          LogField.HOST,
          column -> has(LogField.CLIENT) || !header.title(column).equalsIgnoreCase("host"));
      find(LogField.QUERY, column -> true);
    }
  }

  private boolean isHeader(String name) {
    return header.column(name) != CsvFile.ABSENT;
  }

  private boolean isUrl(int column) {
    return valuesOf(column).anyMatch(value -> value.contains("/"));
  }

  /** Gives a field that has no column yet the unused one whose header fits it best. */
  private void find(LogField field, IntPredicate fits) {
    if (has(field)) {
      return;
    }
    unused(header.names().size())
        .filter(column -> field.isKnownAs(header.title(column)) && fits.test(column))
        .min(Comparator.comparingInt(column -> field.rank(header.title(column))))
        .ifPresent(column -> use(field, header.column(header.title(column))));
  }

  private void use(LogField field, int column) {
    indexes.put(field, List.of(column));
    if (!Header.key(header.title(column)).equals(Words.of(field))
        && valuesOf(column).findAny().isPresent()) {
      notes.add("the " + Words.of(field) + " is taken from " + Words.quote(header.title(column)));
    }
  }

  /**
   * Block and key-value traces have no usual header for it, or none at all, but their words tell.
   */
  private void findMethod() {
    find(
        LogField.METHOD,
        column ->
            valuesOf(column).anyMatch(RowFilter::isMethod) || valuesOf(column).findAny().isEmpty());
    if (has(LogField.METHOD)) {
      return;
    }
    int width = sample.stream().mapToInt(List::size).max().orElse(0);
    Optional<Integer> byWords =
        unused(width)
            .filter(column -> nearlyAll(column, RowFilter::isMethod))
            // A column of nothing but one letter could be anything.
            .filter(column -> valuesOf(column).distinct().mapToInt(String::length).sum() > 1)
            .findFirst();
    byWords.ifPresent(column -> use(LogField.METHOD, column));
    if (byWords.isEmpty()) {
      unused(header.names().size())
          .map(header::title)
          .filter(LogField.METHOD::isKnownAs)
          .forEach(
              title ->
                  notes.add(
                      "the values of %s are not known as reads or writes; to count only reads, add 'where: {%s: VALUE}'"
                          .formatted(Words.quote(title), title)));
    }
  }

  private Stream<Integer> unused(int width) {
    List<Integer> used = indexes.values().stream().flatMap(List::stream).toList();
    return IntStream.range(0, width).boxed().filter(column -> !used.contains(column));
  }

  /** A few broken rows must not hide what a column holds. */
  private boolean nearlyAll(int column, Predicate<String> fits) {
    return valuesOf(column).filter(fits).count() >= 0.8 * valuesOf(column).count();
  }

  private Stream<String> valuesOf(int column) {
    return sample.stream().map(row -> Table.cell(row, column)).filter(value -> !value.isEmpty());
  }

  /** Where the user chose the columns, only those that look like a missing field are mentioned. */
  private void noteIgnored(boolean isNameChosen) {
    List<LogField> missing = LogField.CHOOSABLE.stream().filter(field -> !has(field)).toList();
    List<String> hints = isNameChosen ? List.of() : missing.stream().map(Words::of).toList();
    List<String> ignored =
        unused(header.names().size())
            .map(header::title)
            .filter(title -> !title.isEmpty())
            .filter(title -> !isNameChosen || missing.stream().anyMatch(f -> f.isKnownAs(title)))
            .map(
                title ->
                    Words.quote(title)
                        + Words.nearest(title, hints)
                            .map(word -> " (did you mean '" + word + "'?)")
                            .orElse(""))
            .toList();
    if (!ignored.isEmpty()) {
      notes.add(
          "columns that are ignored: "
              + ignored.stream().limit(MAX_LISTED).collect(Collectors.joining(", "))
              + (ignored.size() > MAX_LISTED ? " and more" : ""));
    }
  }
}
