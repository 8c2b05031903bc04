package cairn.tools.lab.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.AmbiguousException;
import cairn.tools.lab.topology.TopologyReader;
import cairn.tools.lab.trace.LogReader;
import cairn.tools.lab.trace.LoggedRequest;
import cairn.tools.lab.trace.TraceFile;
import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes one pass over a trace, and gives each request a router and an NDN name. A trace that was
 * written for the lab must be flawless; in a recorded log, broken lines are counted and skipped.
 */
final class TraceRows implements AutoCloseable {
  private static final int MAX_CACHED_NAMES = 1 << 15;
  private static final int MAX_CACHED_LENGTH = 200;
  private static final int FEW_LINES = 10;
  private static final double MAX_BROKEN_SHARE = 0.05;

  /** With so many broken lines, and fewer sound ones, the rest of the file is not read. */
  private static final int HOPELESS_LINES = 10_000;

  private final TraceFile trace;
  private final LogReader log;
  private final RequestCheck check;
  private final List<Integer> consumers;
  private final SplittableRandom random;
  private final HashFunction clientHash;
  private final Map<String, RequestCheck.Target> parsed = new HashMap<>();
  private long count;
  private long hashed;
  private long withoutClient;
  private long broken;
  private long firstBroken;
  private String firstCause = "";
  private String hashedExample = "";

  TraceRows(
      TraceFile trace,
      RequestCheck check,
      List<Integer> consumers,
      SplittableRandom random,
      long seed) {
    this.trace = trace;
    this.check = check;
    this.consumers = consumers;
    this.random = random;
    // The default seed of 1 gives the plain hash, on which stored results depend.
    clientHash = Hashing.murmur3_128((int) (seed - 1));
    log = trace.open();
  }

  /** Returns the next fetch, timed from the first row, or null at the end. */
  RequestSource.@Nullable Fetch read() {
    while (true) {
      try {
        LoggedRequest request = log.next();
        return request == null ? null : fetch(request);
      } catch (IllegalArgumentException e) {
        if (!trace.isRecorded()
            || e instanceof AmbiguousException
            || e.getCause() instanceof AmbiguousException) {
          throw error(String.valueOf(e.getMessage()));
        }
        if (broken++ == 0) {
          firstBroken = log.line();
          firstCause = String.valueOf(e.getMessage());
        }
        if (broken > HOPELESS_LINES && broken > count) {
          throw tooBroken();
        }
      }
    }
  }

  /** What fails here is a fault of the scenario, not of the line, so it is never skipped. */
  private RequestSource.Fetch fetch(LoggedRequest request) {
    String field = "router";
    try {
      int router =
          trace.namesRouters()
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
      withoutClient++;
      return consumers.get(random.nextInt(consumers.size()));
    }
    return consumers.get(
        Hashing.consistentHash(clientHash.hashString(client, UTF_8), consumers.size()));
  }

  /** Popular names are cached, because parsing them each time would take a tenth of a run. */
  private RequestCheck.Target target(String text) {
    if (parsed.size() == MAX_CACHED_NAMES) {
      parsed.clear();
    }
    return text.length() > MAX_CACHED_LENGTH
        ? parse(text)
        : parsed.computeIfAbsent(text, this::parse);
  }

  private RequestCheck.Target parse(String text) {
    return trace.namesRouters() ? check.targetOfName(text) : check.targetOfUrl(text);
  }

  private InputException tooBroken() {
    return new InputException(
        trace.path().toString(),
        firstBroken,
        "%s; with %s broken and %s sound, check the format and the columns"
            .formatted(firstCause, Words.count(broken, "line"), count));
  }

  /** Once all is read, refuses a log with too many broken lines, and tells what was assumed. */
  void finish(boolean usesTimes, Consumer<String> notes) {
    if (broken > MAX_BROKEN_SHARE * (count + broken) && (broken > FEW_LINES || broken >= count)) {
      throw tooBroken();
    }
    if (usesTimes) {
      log.checkTimeUnit();
    }
    if (count == 0 && trace.isRecorded()) {
      StringJoiner why = new StringJoiner("; ").add("it holds no request");
      log.note(why::add);
      throw new InputException(trace.path(), why.toString());
    }
    log.note(notes);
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
    if (withoutClient > 0 && consumers.size() > 1) {
      notes.accept(
          Words.count(withoutClient, "request") + " with no client given to a consumer at random");
    }
  }

  InputException error(String cause) {
    return new InputException(trace.path().toString(), log.line(), cause);
  }

  @Override
  public void close() {
    log.close();
  }
}
