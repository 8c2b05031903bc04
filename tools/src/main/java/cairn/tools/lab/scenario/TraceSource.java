package cairn.tools.lab.scenario;

import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.trace.TraceFile;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * Streams fetches from a trace file, which is read again for each run. A server writes a line when
 * its reply ends, so a log's times may step back. Such requests are put in order as they are read.
 */
final class TraceSource implements RequestSource {
  /** How many lines a request may be moved to put it in order. */
  static final int SORT_WINDOW = 100_000;

  private static final double MAX_LATE_SHARE = 0.01;

  private record NumberedFetch(long number, Fetch fetch) {}

  private final TraceFile trace;
  private final RequestCheck check;
  private final List<Integer> consumers;
  private long requests;
  private long unsized;
  private long steppedBack;

  /**
   * The consumers are sorted, so that a client keeps its router in whatever order they are listed.
   */
  TraceSource(TraceFile trace, RequestCheck check, List<Integer> consumers) {
    this.trace = trace;
    this.check = check;
    this.consumers =
        consumers.stream().sorted(Comparator.comparing(check.network()::name)).toList();
  }

  /** Checks every row, and counts the requests. Call it once, before {@link #open}. */
  long validate(boolean usesTimes, Consumer<String> notes) {
    try (TraceRows rows = new TraceRows(trace, check, consumers, new SplittableRandom(0), 1)) {
      PriorityQueue<Long> window = new PriorityQueue<>();
      long latest = UNTIMED;
      long played = UNTIMED;
      long late = 0;
      for (Fetch fetch = rows.read(); fetch != null; fetch = rows.read()) {
        requests++;
        unsized += fetch.bytes() == UNSIZED ? 1 : 0;
        if (fetch.nanos() < latest && !trace.isRecorded()) {
          throw rows.error(
              "time goes back by "
                  + Values.format(Duration.ofNanos(latest - fetch.nanos()))
                  + "; sort the trace by time");
        }
        steppedBack += fetch.nanos() < latest ? 1 : 0;
        latest = Math.max(latest, fetch.nanos());
        if (trace.isRecorded() && fetch.nanos() != UNTIMED) {
          late += fetch.nanos() < played ? 1 : 0;
          window.add(fetch.nanos());
          played = window.size() > SORT_WINDOW ? Math.max(played, window.remove()) : played;
        }
      }
      rows.finish(usesTimes, notes);
      noteOrder(late, usesTimes, notes);
    }
    return requests;
  }

  private void noteOrder(long late, boolean usesTimes, Consumer<String> notes) {
    String cause = Words.count(late, "request") + " over " + SORT_WINDOW + " lines out of order";
    if (usesTimes && late > MAX_LATE_SHARE * requests) {
      throw new InputException(trace.path(), "it has " + cause + "; sort it by time");
    }
    if (steppedBack > late) {
      notes.accept(
          "time steps back on " + Words.count(steppedBack, "line") + "; they are put in order");
    }
    if (late > 0) {
      notes.accept(cause + "; they are played late");
    }
  }

  /** Whether any request has a size. */
  boolean hasSizes() {
    return unsized < requests;
  }

  @Override
  public boolean lacksSizes() {
    return unsized > 0;
  }

  @Override
  public Cursor open(SplittableRandom random) {
    return open(random, 1);
  }

  /** The seed decides which consumer each client is hashed to. */
  @Override
  public Cursor open(SplittableRandom random, long seed) {
    TraceRows rows = new TraceRows(trace, check, consumers, random, seed);
    return new Cursor() {
      private final PriorityQueue<NumberedFetch> window =
          new PriorityQueue<>(
              Comparator.comparingLong((NumberedFetch row) -> row.fetch.nanos())
                  .thenComparingLong(NumberedFetch::number));
      private long rowsRead;
      private long first = UNTIMED;
      private long latest = UNTIMED;

      @Override
      public Fetch next() {
        if (steppedBack == 0) {
          return read();
        }
        while (window.size() <= SORT_WINDOW && rowsRead < requests) {
          window.add(new NumberedFetch(rowsRead++, read()));
        }
        Fetch fetch = window.remove().fetch;
        first = first == UNTIMED ? fetch.nanos() : first;
        latest = Math.max(latest, fetch.nanos());
        return new Fetch(latest - first, fetch.router(), fetch.name(), 1, fetch.bytes());
      }

      private Fetch read() {
        Fetch fetch = rows.read();
        if (fetch == null) {
          throw rows.error(
              "the trace has become shorter since it was checked; leave it alone during a run");
        }
        return fetch;
      }

      @Override
      public void close() {
        rows.close();
      }
    };
  }
}
