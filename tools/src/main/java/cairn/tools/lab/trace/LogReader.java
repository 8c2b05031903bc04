package cairn.tools.lab.trace;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.PublishedFile;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes one pass over a log in any format, and returns its requests in the order of its rows. */
public final class LogReader implements AutoCloseable {
  private static final Pattern REQUEST_LINE = Pattern.compile("([A-Z]++) (\\S++) HTTP/[\\d.]++");
  private static final int MAX_REQUESTS_IN_ROW = 1_000_000;

  private final PublishedFile file;
  private final Table table;
  private final Columns columns;
  private final RowFilter filter;
  private final Timestamps times;
  private final Sizes sizes;
  private @Nullable LoggedRequest current;
  private long repeatsLeft;
  private long notReads;
  private String firstNotRead = "";
  private long filteredOut;
  private long notSampled;

  LogReader(
      PublishedFile file,
      Table table,
      Columns columns,
      RowFilter filter,
      Timestamps times,
      Sizes sizes) {
    this.file = file;
    this.table = table;
    this.columns = columns;
    this.filter = filter;
    this.times = times;
    this.sizes = sizes;
  }

  /**
   * Returns the next request, or null at the end.
   *
   * @throws IllegalArgumentException with the cause if a row is broken; the next can still be read
   */
  public @Nullable LoggedRequest next() {
    while (repeatsLeft == 0) {
      List<String> row = table.next();
      if (row == null) {
        return null;
      }
      current = requestOf(row);
      if (current != null) {
        repeatsLeft =
            columns.has(LogField.COUNT)
                ? parse(row, LogField.COUNT, text -> Values.integer(text, 0, MAX_REQUESTS_IN_ROW))
                : 1;
      }
    }
    repeatsLeft--;
    return current;
  }

  /** Returns null if the row is left out. */
  private @Nullable LoggedRequest requestOf(List<String> row) {
    if (!filter.meetsConditions(row)) {
      filteredOut++;
      return null;
    }
    String target = columns.cell(row, LogField.NAME);
    String method = columns.cell(row, LogField.METHOD);
    String status = columns.cell(row, LogField.STATUS);
    if (target.contains(" HTTP/")) {
      Matcher line = REQUEST_LINE.matcher(target);
      if (line.matches()) {
        method = line.group(1);
        target = line.group(2);
      }
    }
    if (!filter.isSuccessfulRead(method, status)) {
      firstNotRead = notReads++ == 0 ? (method + " " + status).strip() : firstNotRead;
      return null;
    }
    requireValue(LogField.NAME, target);
    String name = withHostAndQuery(target, row);
    if (!filter.isSampled(name)) {
      notSampled++;
      return null;
    }
    String client = columns.cell(row, LogField.CLIENT);
    // A reply of "not modified" has no body, so it says nothing about the object's size.
    boolean isSized = !status.startsWith("304") && !columns.cell(row, LogField.SIZE).isEmpty();
    return new LoggedRequest(
        columns.has(LogField.TIME)
            ? parse(row, LogField.TIME, times::nanos)
            : LoggedRequest.UNTIMED,
        columns.has(LogField.ROUTER) ? parse(row, LogField.ROUTER, text -> text) : "",
        client.equals("-") ? "" : client,
        name,
        isSized ? parse(row, LogField.SIZE, sizes::bytes) : LoggedRequest.UNSIZED);
  }

  private String withHostAndQuery(String path, List<String> row) {
    String host = columns.cell(row, LogField.HOST);
    String query = columns.cell(row, LogField.QUERY);
    String name = host.isEmpty() || host.equals("-") || !path.startsWith("/") ? path : host + path;
    if (query.isEmpty() || query.equals("-") || path.contains("?")) {
      return name;
    }
    return name + (query.startsWith("?") ? "" : "?") + query;
  }

  private <T> T parse(List<String> row, LogField field, Function<String, T> parser) {
    String text = columns.cell(row, field);
    requireValue(field, text);
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(columns.title(field) + ": " + e.getMessage(), e);
    }
  }

  private void requireValue(LogField field, String text) {
    checkArgument(
        !text.isEmpty(),
        "%s: a value is missing; fill it in or remove the row",
        columns.title(field));
  }

  /** Once all is read, refuses a log whose times could be in either of two units. */
  public void checkTimeUnit() {
    times
        .doubt()
        .ifPresent(
            cause -> {
              throw new InputException(file.path(), cause);
            });
  }

  /** Tells what was assumed or left out so far. */
  public void note(Consumer<String> notes) {
    if (!table.format().isEmpty()) {
      notes.accept("read as " + table.format());
    }
    columns.note(notes);
    if (notReads > 0) {
      notes.accept(
          "%s left out, such as %s: only a GET or another read counts as a request, and only with status 2xx or 304"
              .formatted(Words.count(notReads, "row"), Words.quote(firstNotRead)));
    }
    if (filteredOut > 0) {
      notes.accept(Words.count(filteredOut, "row") + " left out by 'where' or 'unless'");
    }
    if (notSampled > 0) {
      notes.accept(
          Words.count(notSampled, "row")
              + " left out by 'sample'; make the caches smaller by the same share");
    }
    times.note(notes);
    sizes.note(notes);
    file.noteEncoding(notes);
  }

  /** Returns the number of the line or record that was read last. */
  public long line() {
    return table.line();
  }

  @Override
  public void close() {
    table.close();
  }
}
