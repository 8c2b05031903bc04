package cairn.tools.scenario;

import cairn.forwarder.input.InputException;
import cairn.forwarder.input.Values;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Fetches streamed from a trace file, which is read again for each run. */
record TraceSource(Path file, RequestCheck check) implements Source {
  private static final double MAX_SPAN_SECONDS = 366 * 86_400.0;
  private static final int REMEMBERED_NAMES = 1 << 15;
  private static final int REMEMBERED_LENGTH = 200;

  /** Checks every row, and counts them. */
  long validate() {
    if (!Files.isRegularFile(file)) {
      throw new InputException(
          file.toString(), 0, "a trace is read once for each run, so it must be an ordinary file");
    }
    long rows = 0;
    try (Rows trace = new Rows(this)) {
      while (trace.read() != null) {
        rows++;
      }
    }
    return rows;
  }

  @Override
  public Cursor open(SplittableRandom random) {
    return new Rows(this);
  }

  private static final class Rows implements Cursor {
    private final CsvFile csv;
    private final RequestCheck check;
    private final Map<String, RequestCheck.Target> parsed = new HashMap<>();
    private double first = Double.NaN;
    private double latest;

    Rows(TraceSource source) {
      csv = new CsvFile(source.file, List.of("router", "name"), List.of("time"));
      check = source.check;
    }

    @Nullable Fetch read() {
      if (!csv.next()) {
        return null;
      }
      int router = check.routerIn(csv);
      return new Fetch(
          csv.hasColumn("time") ? nanos() : UNTIMED,
          router,
          check.nameIn(csv, router, this::parse),
          1);
    }

    /** Popular names recur, and parsing them afresh would be a tenth of a run. */
    private RequestCheck.Target parse(String text) {
      if (parsed.size() == REMEMBERED_NAMES) {
        parsed.clear();
      }
      return text.length() > REMEMBERED_LENGTH
          ? check.target(text)
          : parsed.computeIfAbsent(text, check::target);
    }

    private long nanos() {
      double time = csv.number("time", 0, 1e18);
      if (Double.isNaN(first)) {
        first = time;
      } else if (time < latest) {
        throw csv.error(
            "time goes back from "
                + Values.format(latest)
                + " to "
                + Values.format(time)
                + "; sort the trace by time");
      } else if (time - first > MAX_SPAN_SECONDS) {
        throw csv.error(
            "the trace spans over the limit of a year; check that its times are in seconds");
      }
      latest = time;
      return Math.round((time - first) * 1e9);
    }

    @Override
    public Fetch next() {
      Fetch fetch = read();
      if (fetch == null) {
        throw csv.error(
            "the trace has become shorter since it was checked; leave it alone during a run");
      }
      return fetch;
    }

    @Override
    public void close() {
      csv.close();
    }
  }
}
