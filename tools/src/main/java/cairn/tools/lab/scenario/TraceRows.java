package cairn.tools.lab.scenario;

import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.AmbiguousException;
import cairn.tools.lab.text.Lines;
import cairn.tools.lab.text.PublishedFile;
import cairn.tools.lab.topology.TopologyReader;
import cairn.tools.lab.trace.LogReader;
import cairn.tools.lab.trace.LoggedRequest;
import cairn.tools.lab.trace.TraceFile;
import com.google.common.hash.Hashing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a trace, which gives each request its router and name. A trace that was written for
 * the lab must be flawless; in a recorded log, broken lines are counted and skipped.
 */
final class TraceRows implements AutoCloseable {
  private static final int REMEMBERED_NAMES = 1 << 15;
  private static final int REMEMBERED_LENGTH = 200;
  private static final int FEW_LINES = 10;
  private static final double BROKEN_SHARE = 0.05;

  private final PublishedFile file;
  private final Lines lines;
  private final LogReader log;
  private final boolean isRecorded;
  private final RequestCheck check;
  private final List<Integer> consumers;
  private final SplittableRandom random;
  private final Map<String, RequestCheck.Target> parsed = new HashMap<>();
  private long count;
  private long hashed;
  private long dealt;
  private long broken;
  private long firstBroken;
  private String firstCause = "";
  private String hashedExample = "";

  TraceRows(TraceFile trace, RequestCheck check, List<Integer> consumers, SplittableRandom random) {
    this.check = check;
    this.consumers = consumers;
    this.random = random;
    file = new PublishedFile(trace.path());
    lines = new Lines(file);
    try {
      log = trace.open(lines);
    } catch (InputException e) {
      lines.close();
      throw e;
    }
    isRecorded = !log.namesRouters() || trace.hasChosenColumns();
  }

  boolean namesRouters() {
    return log.namesRouters();
  }

  boolean isRecorded() {
    return isRecorded;
  }

  /** The next fetch, timed from the first line; null at the end. */
  RequestSource.@Nullable Fetch read() {
    while (true) {
      try {
        LoggedRequest request = log.next();
        return request == null ? null : fetch(request);
      } catch (IllegalArgumentException e) {
        if (!isRecorded
            || e instanceof AmbiguousException
            || e.getCause() instanceof AmbiguousException) {
          throw error(String.valueOf(e.getMessage()));
        }
        if (broken++ == 0) {
          firstBroken = lines.number();
          firstCause = String.valueOf(e.getMessage());
        }
      }
    }
  }

  /** What fails here is a fault of the scenario, not of the line, so it is never skipped. */
  private RequestSource.Fetch fetch(LoggedRequest request) {
    String field = "router";
    try {
      int router =
          log.namesRouters()
              ? TopologyReader.routerOf(check.network(), request.router())
              : consumerOf(request.client());
      field = "name";
      RequestCheck.Target target = target(request.name());
      check.check(router, target.origin());
      if (target.isHashed() && hashed++ == 0) {
        hashedExample = request.name();
      }
      count++;
      return new RequestSource.Fetch(request.nanos(), router, target.name(), 1, request.bytes());
    } catch (IllegalArgumentException e) {
      throw error(field + ": " + e.getMessage());
    }
  }

  private int consumerOf(String client) {
    if (client.isEmpty()) {
      dealt++;
      return consumers.get(random.nextInt(consumers.size()));
    }
    return consumers.get(Hashing.consistentHash(RequestCheck.hash(client), consumers.size()));
  }

  /** Popular names recur, and parsing them afresh would be a tenth of a run. */
  private RequestCheck.Target target(String text) {
    if (parsed.size() == REMEMBERED_NAMES) {
      parsed.clear();
    }
    return text.length() > REMEMBERED_LENGTH
        ? parse(text)
        : parsed.computeIfAbsent(text, this::parse);
  }

  private RequestCheck.Target parse(String text) {
    return log.namesRouters() ? check.targetOfName(text) : check.targetOfUrl(text);
  }

  /** Once all is read: refuses a log with too many broken lines, and tells what was assumed. */
  void finish(Consumer<String> notes) {
    if (broken > BROKEN_SHARE * (count + broken) && (broken > FEW_LINES || broken >= count)) {
      throw new InputException(
          file.path().toString(),
          firstBroken,
          "%s; with %s broken and %s sound, check the format and the columns"
              .formatted(firstCause, Words.count(broken, "line"), count));
    }
    if (count == 0 && isRecorded) {
      StringJoiner why = new StringJoiner("; ").add("it holds no request");
      log.note(why::add);
      throw new InputException(file.path().toString(), 0, why.toString());
    }
    log.note(notes);
    file.noteEncoding(notes);
    if (broken > 0) {
      notes.accept(
          Words.count(broken, "broken line")
              + " skipped; the first is line "
              + firstBroken
              + ": "
              + Words.printable(firstCause));
    }
    if (hashed > 0) {
      notes.accept(
          "names outside every origin's prefix, such as %s, are put under an origin by hash: %s of %s"
              .formatted(Words.quote(hashedExample), hashed, Words.count(count, "request")));
    }
    if (dealt > 0 && consumers.size() > 1) {
      notes.accept(
          Words.count(dealt, "request") + " with no client dealt to the consumers at random");
    }
  }

  InputException error(String cause) {
    return lines.error(cause);
  }

  @Override
  public void close() {
    lines.close();
  }
}
