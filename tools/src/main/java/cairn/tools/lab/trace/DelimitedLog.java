package cairn.tools.lab.trace;

import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.CsvFile;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A log with a request in each row, and its fields in columns. */
final class DelimitedLog implements LogReader {
  private static final Pattern NO_VALUE = Pattern.compile("(?i)|-|-1|n/?a|nan|null|none|\\\\N");
  private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}([, '\u202f]\\d{3}){1,4}");

  private final CsvFile csv;
  private final Columns columns;
  private final Timestamps times;
  private boolean mayBeHeader;
  private boolean skippedHeader;

  DelimitedLog(CsvFile csv, Columns columns, Timestamps times) {
    this.csv = csv;
    this.columns = columns;
    this.times = times;
    mayBeHeader = csv.header().isEmpty();
  }

  @Override
  public @Nullable LoggedRequest next() {
    if (!nextRow()) {
      return null;
    }
    String client = joined(LogField.CLIENT);
    String size = joined(LogField.SIZE);
    String router = namesRouters() ? required(LogField.ROUTER) : "";
    String name = required(LogField.NAME);
    return new LoggedRequest(
        columns.of(LogField.TIME).isEmpty() ? LoggedRequest.UNTIMED : nanos(),
        router,
        client.equals("-") ? "" : client,
        name,
        size.isEmpty() || NO_VALUE.matcher(size).matches()
            ? LoggedRequest.UNSIZED
            : csv.get(columns.of(LogField.SIZE).get(0), DelimitedLog::bytes));
  }

  /** The next row's time as it is written, or null at the end. */
  @Nullable String nextTime() {
    return nextRow() ? joined(LogField.TIME) : null;
  }

  /** Columns may be chosen by number in a file that has a header all the same. */
  private boolean nextRow() {
    boolean isFirst = mayBeHeader;
    mayBeHeader = false;
    if (!csv.next()) {
      return false;
    }
    if (isFirst
        && (LogField.NAME.isKnownAs(joined(LogField.NAME))
            || LogField.ROUTER.isKnownAs(joined(LogField.ROUTER))
            || isWord(joined(LogField.TIME))
            || isWord(joined(LogField.SIZE)))) {
      skippedHeader = true;
      return csv.next();
    }
    return true;
  }

  private static boolean isWord(String cell) {
    return cell.matches("\\D+") && !NO_VALUE.matcher(cell).matches();
  }

  private long nanos() {
    return csv.get(columns.of(LogField.TIME).get(0), first -> times.nanos(joined(LogField.TIME)));
  }

  private static long bytes(String text) {
    String digits = GROUPED.matcher(text).matches() ? text.replaceAll("\\D", "") : text;
    return Values.byteSize(digits, 0, LoggedRequest.MAX_BYTES);
  }

  private String required(LogField field) {
    return csv.get(columns.of(field).get(0), first -> joined(field));
  }

  private String joined(LogField field) {
    List<Integer> parts = columns.of(field);
    return switch (parts.size()) {
      case 0 -> "";
      case 1 -> csv.cell(parts.get(0));
      default -> parts.stream().map(csv::cell).collect(Collectors.joining(" ")).strip();
    };
  }

  @Override
  public boolean namesRouters() {
    return !columns.of(LogField.ROUTER).isEmpty();
  }

  @Override
  public void note(Consumer<String> notes) {
    if (skippedHeader) {
      notes.accept("the first row is taken for a header");
    }
    columns.assumptions().stream().map(Words::printable).forEach(notes);
    times.note(notes);
  }
}
