package cairn.tools.lab.trace;

import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.TextFiles;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import cairn.tools.lab.text.Lines;
import cairn.tools.lab.text.PublishedFile;
import cairn.tools.lab.text.Separator;
import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Streams;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A request log, with what a scenario's {@code trace} says about it. Its format, columns and units
 * are worked out once, from its first rows. It can then be opened any number of times.
 */
public final class TraceFile {
  private static final int SAMPLE_ROWS = 1000;
  private static final int MAX_SAMPLE_CELLS = 200_000;
  private static final int MAX_BROKEN_IN_A_ROW = 10_000;
  private static final Keys KEYS =
      Keys.ofScenario("workload.trace")
          .key("file", Keys.NEEDED, "the log")
          .key(
              "name",
              "the column that names the object: its header, its JSON key or its number from 1. A list of columns is joined")
          .key("router", "the column that names the router at which a request arises")
          .key(
              "client",
              "the column or columns that name the client, which is hashed onto a consumer")
          .key("time", "the column or columns that hold the time")
          .key("size", "the column that holds the object's size")
          .key(
              "where",
              "keeps only rows that have one of these values in each of these columns, such as `{site: [a, b], url: /video/*}`")
          .key("unless", "leaves out rows that have any of these values in any of these columns")
          .key(
              "sample",
              "`100%`",
              "keeps this share of the objects, chosen by a hash of their names, with all their requests")
          .key(
              "separator",
              "guessed",
              "`tab`, `semicolon`, `comma`, `bar`, `colons` (`::`) or `space`")
          .key(
              "time-unit",
              "a header's (`time_ms`), that of a plausible count since 1970, or `s`",
              "`s`, `ms`, `us`, `ns`, `min`, `h`, `days` (a spreadsheet's dates) or `ticks` (100 ns)")
          .key("size-unit", "a header's (`size_kb`), or bytes", "such as `kB`, `KiB` or `512`")
          .key("date-order", "told from the dates", "`day-first` or `month-first`");

  private final Path path;
  private final ChosenColumns chosen;
  private final Optional<Separator> separator;
  private final Columns columns;
  private final RowFilter filter;
  private final Optional<Timestamps.Unit> timeUnit;
  private final Optional<Dates.Order> dateOrder;
  private final long sizeUnit;
  private final boolean isRecorded;

  private TraceFile(Path path, YamlSection section) {
    if (!Files.isRegularFile(path)) {
      throw new InputException(
          path, "a trace is read once for each run, so it must be an ordinary file");
    }
    this.path = path;
    chosen = ChosenColumns.read(section);
    separator = section.get("separator").map(node -> node.choice(Separator.class));
    try (Table table = openTable(new PublishedFile(path), chosen, separator)) {
      long headerLine = table.line();
      try {
        columns = new Columns(table, sampleOf(table), chosen);
        String sizeTitle = columns.titleWithUnit(LogField.SIZE);
        sizeUnit =
            section
                .get("size-unit")
                .map(node -> node.as(Sizes::unit))
                .orElseGet(() -> Sizes.unitOfHeader(sizeTitle));
      } catch (IllegalArgumentException e) {
        throw new InputException(path.toString(), headerLine, String.valueOf(e.getMessage()));
      }
      filter = new RowFilter(section, table.header(), columns);
      isRecorded = !namesRouters() || !chosen.isEmpty() || !(table instanceof DelimitedLog);
    }
    timeUnit =
        section
            .get("time-unit")
            .map(node -> node.choice(Timestamps.Unit.class))
            .or(() -> Timestamps.Unit.inHeader(columns.titleWithUnit(LogField.TIME)));
    dateOrder =
        section
            .get("date-order")
            .map(node -> node.choice(Dates.Order.class))
            .or(this::findDateOrder);
  }

  /** Reads a {@code trace} that is either a path or a mapping with {@code file}. */
  public static TraceFile read(YamlNode node) {
    if (!node.isMap()) {
      return of(node.existingFile());
    }
    YamlSection section = node.section(KEYS);
    return new TraceFile(section.require("file").existingFile(), section);
  }

  /** Reads a log whose columns go by their usual names. */
  public static TraceFile of(Path file) {
    return new TraceFile(file, YamlNode.parse("", "trace").section(KEYS));
  }

  public Path path() {
    return path;
  }

  /** Whether each request says at which router it arises. */
  public boolean namesRouters() {
    return columns.has(LogField.ROUTER);
  }

  /**
   * Whether another program recorded this log, so that some of its lines may be broken or out of
   * order. Otherwise it was written for the lab, and must be flawless.
   */
  public boolean isRecorded() {
    return isRecorded;
  }

  public LogReader open() {
    PublishedFile file = new PublishedFile(path);
    Table table = openTable(file, chosen, separator);
    boolean commas = table.hasDecimalCommas();
    Timestamps times = new Timestamps(timeUnit, dateOrder, columns.title(LogField.TIME), commas);
    return new LogReader(file, table, columns, filter, times, new Sizes(sizeUnit, commas));
  }

  private static Table openTable(
      PublishedFile file, ChosenColumns chosen, Optional<Separator> separator) {
    try {
      if (OracleGeneral.fits(file)) {
        return new OracleGeneral(file);
      }
    } catch (IOException e) {
      throw TextFiles.failure(file.path(), e);
    }
    Lines lines = new Lines(file);
    try {
      return textTable(lines, chosen, separator);
    } catch (InputException e) {
      lines.close();
      throw e;
    }
  }

  /** Asks each format in turn whether the first lines are its own. */
  private static Table textTable(Lines lines, ChosenColumns chosen, Optional<Separator> separator) {
    List<String> written = lines.peek().stream().filter(line -> !line.startsWith("#")).toList();
    List<String> sample = written.stream().map(String::strip).toList();
    if (sample.isEmpty()) {
      throw lines.error("the file is empty; a trace has a request on each line");
    }
    if (4 * sample.stream().filter(TraceFile::isBinary).count() > sample.size()) {
      throw lines.error(
          "this is not text, and the only binary format that is read is libCacheSim's oracleGeneral; convert it to that or to CSV");
    }
    Optional<Table> described = JsonLines.of(lines, sample).or(() -> W3cLog.of(lines));
    if (described.isPresent()) {
      return described.get();
    }
    if (sample.get(0).matches("(?s)(\\[\\s*)?(\\{.*)?")) {
      throw lines.error("this is JSON, but not one object a line; convert it, as with jq -c '.[]'");
    }
    if (sample.get(0).matches("(?is)<(\\?xml|!doctype|html).*")) {
      throw lines.error("this is XML or a web page, and not a log; check the download");
    }
    if (chosen.areNumbered()) {
      return DelimitedLog.numbered(lines, written, separator, chosen);
    }
    Optional<Table> headless =
        chosen.isEmpty()
            ? PatternLog.of(lines, sample).or(() -> IdList.of(lines, sample))
            : Optional.empty();
    return headless.orElseGet(() -> DelimitedLog.headed(lines, separator, chosen));
  }

  private static boolean isBinary(String line) {
    return line.chars().anyMatch(c -> c < '\t');
  }

  /** Very wide rows make the sample shorter, so that it takes little memory. */
  private static List<List<String>> sampleOf(Table table) {
    int[] cells = {0};
    return soundRows(table)
        .limit(SAMPLE_ROWS)
        .takeWhile(row -> (cells[0] += row.size()) < MAX_SAMPLE_CELLS)
        .toList();
  }

  /** Whether 01/02/2024 is in January shows only on a row whose day is past the twelfth. */
  private Optional<Dates.Order> findDateOrder() {
    try (Table table = openTable(new PublishedFile(path), chosen, separator)) {
      return Dates.orderIn(
          soundRows(table).map(row -> columns.cell(row, LogField.TIME)).iterator());
    }
  }

  /** Passes over broken rows in silence, as they are reported when the requests are read. */
  private static Stream<List<String>> soundRows(Table table) {
    return Streams.stream(
        new AbstractIterator<List<String>>() {
          @Override
          protected @Nullable List<String> computeNext() {
            int broken = 0;
            while (broken < MAX_BROKEN_IN_A_ROW) {
              try {
                List<String> row = table.next();
                return row == null ? endOfData() : row;
              } catch (IllegalArgumentException e) {
                broken++;
              }
            }
            return endOfData();
          }
        });
  }
}
