package cairn.tools.scenario;

import cairn.forwarder.input.InputException;
import cairn.forwarder.input.TextFiles;
import cairn.forwarder.input.Values;
import cairn.forwarder.input.Words;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Streams a CSV file with a header, however it is separated. Errors name the file and line. */
final class CsvFile implements AutoCloseable {
  private static final int MAX_CELL = 32_768;
  private static final int MAX_COLUMNS = 1024;
  private static final Pattern DECIMAL_COMMA = Pattern.compile("-?\\d+,\\d+([eE][-+]?\\d+)?");
  private static final CsvFactory FACTORY =
      CsvFactory.builder()
          .streamReadConstraints(StreamReadConstraints.builder().maxStringLength(MAX_CELL).build())
          .enable(CsvParser.Feature.TRIM_SPACES)
          .build();

  private final Path file;
  private final CsvParser parser;
  private final char separator;
  private final List<String> columns = new ArrayList<>();
  private final List<String> cells = new ArrayList<>();
  private long line;

  CsvFile(Path file, List<String> required, List<String> optional) {
    this.file = file;
    try {
      BufferedReader reader = TextFiles.open(file);
      separator = separatorOf(reader);
      parser = FACTORY.createParser(reader);
      parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
    } catch (IOException e) {
      throw TextFiles.failure(file, e);
    }
    try {
      readHeader(required, optional);
    } catch (InputException e) {
      close();
      throw e;
    }
  }

  private static char separatorOf(BufferedReader reader) throws IOException {
    reader.mark(MAX_CELL);
    char[] start = new char[MAX_CELL];
    int count = Math.max(0, reader.read(start));
    reader.reset();
    return (char)
        new String(start, 0, count)
            .lines()
            .filter(text -> !text.isBlank() && !text.startsWith("#"))
            .flatMapToInt(String::chars)
            .filter(c -> c == ',' || c == ';' || c == '\t')
            .findFirst()
            .orElse(',');
  }

  private void readHeader(List<String> required, List<String> optional) {
    String expected = "the first row must name the columns " + String.join(",", required);
    do {
      if (!readRow()) {
        throw new InputException(file.toString(), 0, "the file is empty; " + expected);
      }
    } while (cells.get(0).startsWith("#") || cells.get(0).equals("sep="));
    List<String> known = Stream.concat(required.stream(), optional.stream()).toList();
    if (cells.stream().map(Words::normalise).noneMatch(known::contains)) {
      throw error("this is not a header; " + expected);
    }
    for (String cell : cells) {
      String column = Words.normalise(cell);
      if (!column.isEmpty() && !known.contains(column)) {
        throw error(Words.unknown("column", cell, known));
      }
      if (!column.isEmpty() && columns.contains(column)) {
        throw error("the column " + Words.quote(cell) + " is given twice; keep one");
      }
      columns.add(column);
    }
    for (String column : required) {
      if (!hasColumn(column)) {
        throw error("the column '" + column + "' is missing; " + expected);
      }
    }
  }

  /** Moves to the next row that is not blank; false at the end. */
  boolean next() {
    boolean found = readRow();
    if (found && cells.size() > columns.size()) {
      throw error(
          "the row has more cells than the header; put quotes round a value that holds the separator");
    }
    return found;
  }

  private boolean readRow() {
    try {
      cells.clear();
      while (cells.isEmpty() && parser.nextToken() != null) {
        while (parser.nextToken() == JsonToken.VALUE_STRING) {
          if (cells.isEmpty()) {
            line = parser.currentTokenLocation().getLineNr();
          } else if (cells.size() == MAX_COLUMNS) {
            throw error("the row is over the limit of " + MAX_COLUMNS + " cells");
          }
          cells.add(parser.getText().replace('\u00a0', ' ').strip());
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
          cells.remove(cells.size() - 1);
        }
      }
      return !cells.isEmpty();
    } catch (JacksonException e) {
      throw new InputException(
          file.toString(),
          parser.currentTokenLocation().getLineNr(),
          "not valid CSV; check that each quote is closed and no value is over "
              + MAX_CELL
              + " characters");
    } catch (IOException e) {
      throw TextFiles.failure(file, e);
    }
  }

  boolean hasColumn(String column) {
    return columns.contains(column);
  }

  boolean isFilled(String column) {
    int index = columns.indexOf(column);
    return index >= 0 && index < cells.size() && !cells.get(index).isEmpty();
  }

  /** The cell through a parser that throws {@link IllegalArgumentException} with the cause. */
  <T> T get(String column, Function<String, T> cellParser) {
    if (!isFilled(column)) {
      throw error(column + ": a value is missing; fill it in or remove the row");
    }
    try {
      return cellParser.apply(cells.get(columns.indexOf(column)));
    } catch (IllegalArgumentException e) {
      throw error(column + ": " + e.getMessage());
    }
  }

  /** Spreadsheets that separate with semicolons do so because their numbers have decimal commas. */
  double number(String column, double min, double max) {
    return get(
        column,
        text ->
            Values.number(
                separator == ';' && DECIMAL_COMMA.matcher(text).matches()
                    ? text.replace(',', '.')
                    : text,
                min,
                max));
  }

  InputException error(String cause) {
    return new InputException(file.toString(), line, cause);
  }

  @Override
  public void close() {
    try {
      parser.close();
    } catch (IOException e) {
      throw TextFiles.failure(file, e);
    }
  }
}
