package cairn.tools.lab.trace;

import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import cairn.tools.lab.text.CsvFile;
import cairn.tools.lab.text.Lines;
import cairn.tools.lab.text.PublishedFile;
import cairn.tools.lab.text.Separator;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A scenario's {@code trace}: a file, and what the user said of its columns. */
public final class TraceFile {
  private static final String HOW_TO_NAME =
      "name its columns, such as 'trace: {file: F, time: 1, name: 2}'";
  private static final Keys KEYS =
      Keys.ofScenario("workload.trace")
          .key("file", Keys.NEEDED, "the log")
          .key(
              "name",
              "a column by its header or by its number from 1, or a list of columns to join")
          .key("router", "a column")
          .key("client", "a column or a list; clients are hashed onto the consumers")
          .key("time", "a column or a list")
          .key("size", "a column, in bytes")
          .key(
              "separator",
              "guessed",
              "`tab`, `semicolon`, `comma`, `bar`, `colons` (`::`) or `space`")
          .key(
              "time-unit",
              "a header's (`time_ms`), that of a plausible count since 1970, or `s`",
              "`s`, `ms`, `us` or `ns`")
          .key("date-order", "told from the dates", "`day-first` or `month-first`");

  private final Path path;
  private final Map<LogField, List<String>> chosen = new EnumMap<>(LogField.class);
  private Optional<Separator> separator = Optional.empty();
  private Optional<Timestamps.Unit> unit = Optional.empty();
  private Optional<Dates.Order> order = Optional.empty();

  private TraceFile(Path path) {
    this.path = path;
    if (!Files.isRegularFile(path)) {
      throw new InputException(
          path.toString(), 0, "a trace is read once for each run, so it must be an ordinary file");
    }
  }

  public static TraceFile read(YamlNode node) {
    TraceFile trace =
        node.isMap() ? described(node.section(KEYS)) : new TraceFile(node.existingFile());
    if (trace.order.isEmpty()) {
      trace.order = trace.findDateOrder();
    }
    return trace;
  }

  private static TraceFile described(YamlSection section) {
    TraceFile trace = new TraceFile(section.require("file").existingFile());
    for (LogField field : LogField.values()) {
      List<YamlNode> items = section.items(Words.of(field));
      for (YamlNode item : items) {
        if (item.text().matches("0|-\\d+")) {
          throw item.error("columns are numbered from 1");
        }
        if (items.size() > 1 && (field == LogField.SIZE || field == LogField.ROUTER)) {
          throw item.error("give one column");
        }
      }
      if (!items.isEmpty()) {
        trace.chosen.put(field, items.stream().map(YamlNode::text).toList());
      }
    }
    trace.separator = section.get("separator").map(node -> node.choice(Separator.class));
    trace.unit = section.get("time-unit").map(node -> node.choice(Timestamps.Unit.class));
    trace.order = section.get("date-order").map(node -> node.choice(Dates.Order.class));
    return trace;
  }

  public Path path() {
    return path;
  }

  /** Whether the user chose any column, as they do for a file that another program wrote. */
  public boolean hasChosenColumns() {
    return !chosen.isEmpty();
  }

  /** Tells the format from how the lines begin. */
  public LogReader open(Lines lines) {
    List<String> sample = lines.peek().stream().filter(line -> !line.startsWith("#")).toList();
    if (sample.isEmpty()) {
      throw lines.error("the file is empty; a trace has a request on each line");
    }
    if (4 * sample.stream().filter(TraceFile::isBinary).count() > sample.size()) {
      throw lines.error("this is not text; convert a binary trace to a request on each line");
    }
    if (sample.get(0).matches("(?s)\\s*(\\[\\s*)?(\\{.*)?")) {
      throw lines.error("this is JSON; convert it to columns, as with jq's @csv");
    }
    if (chosen.isEmpty()) {
      Optional<LogReader> http = HttpLog.of(lines, sample, new Timestamps(unit, order, false));
      if (http.isPresent()) {
        return http.get();
      }
    }
    List<String> columns = chosen.values().stream().flatMap(List::stream).toList();
    if (chosen.containsKey(LogField.NAME) && columns.stream().allMatch(Columns::isNumber)) {
      int last = columns.stream().mapToInt(Integer::parseInt).max().orElseThrow();
      return delimited(CsvFile.headless(lines, separatorOf(lines, sample, last)));
    }
    return (chosen.isEmpty() ? IdList.of(lines, sample) : Optional.<LogReader>empty())
        .orElseGet(() -> delimited(headed(lines, columns)));
  }

  private static boolean isBinary(String line) {
    return line.chars().anyMatch(c -> c < '\t');
  }

  private Separator separatorOf(Lines lines, List<String> sample, int lastColumn) {
    return separator
        .or(() -> Separator.of(sample, Math.max(2, lastColumn)))
        .or(() -> lastColumn == 1 ? Optional.of(Separator.TAB) : Optional.empty())
        .orElseThrow(
            () ->
                lines.error(
                    "most lines have no column "
                        + lastColumn
                        + "; check the numbers, or give the 'separator'"));
  }

  private CsvFile headed(Lines lines, List<String> columns) {
    List<String> wanted =
        Stream.concat(
                columns.stream().filter(column -> !Columns.isNumber(column)).map(CsvFile::key),
                Stream.of(LogField.values()).flatMap(field -> field.headers().stream()))
            .toList();
    return CsvFile.headed(
            lines, separator.map(List::of).orElse(List.of(Separator.values())), wanted::contains)
        .orElseThrow(
            () -> {
              String first = lines.peek().get(0);
              lines.skip(1);
              return lines.error(
                  "this is not a header that names "
                      + (columns.isEmpty()
                          ? "the columns router,name, nor a known log format"
                          : String.join(", ", columns))
                      + ": "
                      + Words.quote(first)
                      + "; add one, or "
                      + HOW_TO_NAME);
            });
  }

  private LogReader delimited(CsvFile csv) {
    Columns columns = Columns.find(csv, chosen);
    Optional<Timestamps.Unit> known =
        unit.or(
            () ->
                columns.of(LogField.TIME).stream()
                    .findFirst()
                    .flatMap(column -> Timestamps.Unit.inHeader(csv.title(column))));
    return new DelimitedLog(csv, columns, new Timestamps(known, order, csv.hasDecimalCommas()));
  }

  /** Whether 01/02/2024 is in January shows only where some day is past the twelfth. */
  private Optional<Dates.Order> findDateOrder() {
    try (Lines lines = new Lines(new PublishedFile(path))) {
      return open(lines) instanceof DelimitedLog log
          ? Dates.orderIn(log::nextTime)
          : Optional.empty();
    }
  }
}
