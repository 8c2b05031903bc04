package cairn.forwarder.daemon.requestlog;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.table.MissReason;
import cairn.forwarder.core.table.Outcome;
import cairn.forwarder.daemon.status.ReportJson;
import cairn.forwarder.domain.service.StoreCommand;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.AsciiBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.NameUri;
import cairn.forwarder.util.input.Words;
import com.google.common.collect.Maps;
import java.io.IOException;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.StringJoiner;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns batches into lines of JSON, on the writer's thread. Each file can be read alone: its first
 * line carries the router's setup, and an origin is named on the first line that needs it.
 *
 * <p>The fields of a request are appended by hand, which is several times faster than a mapper.
 * That is safe because a name's URI has no character that JSON would escape.
 */
final class LineWriter {
  private static final Logger LOG = LoggerFactory.getLogger(LineWriter.class);
  private static final int MAX_ORIGINS = 100_000;
  private static final int MAX_WAITING_COMMANDS = 100_000;

  /** Commands are added to a line only up to this length, so that it can be read back. */
  private static final int MAX_LINE_WITH_COMMANDS = 32 << 10;

  private static final Map<Outcome, String> OUTCOMES =
      Maps.newEnumMap(Maps.toMap(EnumSet.allOf(Outcome.class), Words::of));
  private static final Map<MissReason, String> MISSES =
      Maps.newEnumMap(Maps.toMap(EnumSet.allOf(MissReason.class), Words::of));

  /**
   * The router that a batch comes from.
   *
   * @param router its name, which is empty outside a domain
   * @param routerNames the names of its domain's routers, by their numbers
   * @param wallOffset added to its clock, this gives nanoseconds since 1970
   */
  record Source(
      String router, IntFunction<String> routerNames, RouterSetup setup, long wallOffset) {}

  private final LogFiles files;
  private final AsciiBuilder text = new AsciiBuilder();
  private final AtomicLong unwritten = new AtomicLong();
  private final Queue<StoreCommand> commands = new LinkedBlockingQueue<>(MAX_WAITING_COMMANDS);

  /** What the current file has said so far. */
  private @Nullable RouterSetup setupInFile;

  private final Map<Name, Network.Origin> originsInFile = new HashMap<>();

  private double since;
  private long requestsSince;

  /** The skipped requests that no line has reported yet. */
  private long skipped;

  private boolean isFailing;

  LineWriter(LogFiles files) {
    this.files = files;
  }

  /** Returns how many requests could not be written since the last call. Any thread may call it. */
  long takeUnwritten() {
    return unwritten.getAndSet(0);
  }

  /** Lets the next requests' lines carry the command. Any thread may call it. */
  void add(StoreCommand command) {
    commands.offer(command);
  }

  void write(Batch batch, Source source, long skippedBefore) {
    skipped += skippedBefore;
    int done = 0;
    try {
      done = writeFrom(done, batch, source);
      while (done < batch.count) {
        files.rotate();
        done = writeFrom(done, batch, source);
      }
      isFailing = false;
    } catch (IOException e) {
      skip(batch.count - done);
      onFailure(e);
    }
  }

  /** Writes a line with only the setup, unless it can be inferred and no older one is there. */
  void writeSetup(Source source, boolean isInferable) {
    try {
      prepareFile();
      if (!isInferable || !files.isEmpty()) {
        text.append(startOfLine(source));
        appendSetup(source.setup());
        if (text.append("}\n").length() > files.room()) {
          files.rotate();
          originsInFile.clear();
        }
        files.append(text);
      }
    } catch (IOException e) {
      onFailure(e);
    }
  }

  /** Writes as many requests as fit in the current file, and returns the first that is left. */
  private int writeFrom(int first, Batch batch, Source source) throws IOException {
    prepareFile();
    String start = startOfLine(source);
    long room = files.room();
    int next = first;
    for (; next < batch.count; next++) {
      int before = text.length();
      text.append(start);
      appendRequest(batch.entries[next], batch.names, source);
      if (next == first && !source.setup().equals(setupInFile)) {
        appendSetup(source.setup());
      }
      if (skipped > 0 && next == first) {
        text.append(",\"skipped\":").append(skipped);
      }
      if (!commands.isEmpty()) {
        appendCommands(Math.min(room, before + MAX_LINE_WITH_COMMANDS) - "}\n".length());
      }
      if (text.append("}\n").length() > room) {
        text.truncate(before);
        break;
      }
      requestsSince++;
    }
    if (next > first) {
      files.append(text);
      skipped = 0;
    } else if (files.isEmpty()) {
      // This line is longer than a whole file may be.
      skip(1);
      next++;
    }
    return next;
  }

  private void prepareFile() throws IOException {
    text.truncate(0);
    files.follow();
    if (files.isEmpty() || originsInFile.size() > MAX_ORIGINS) {
      forgetFile();
    }
  }

  private void forgetFile() {
    setupInFile = null;
    originsInFile.clear();
  }

  private void skip(int requests) {
    skipped += requests;
    unwritten.addAndGet(requests);
  }

  private void onFailure(IOException e) {
    forgetFile();
    if (!isFailing) {
      LOG.warn("requests are not logged while {} cannot be written: {}", files, e.getMessage());
    }
    isFailing = true;
  }

  private static String startOfLine(Source source) {
    return LogFiles.START_OF_LINE
        + RequestLog.FORMAT
        + ",\"router\":"
        + ReportJson.writeAscii(source.router());
  }

  private void appendRequest(Batch.Entry request, byte[] names, Source source) {
    text.append(",\"time\":");
    long time = Math.max(0, request.askedAt + source.wallOffset()) / 1000;
    text.append(time / 1_000_000).append('.').appendDigits(time, 6);
    text.append(",\"name\":\"");
    NameUri.append(names, request.nameStart, request.nameEnd, text);
    text.append("\",\"outcome\":\"").append(requireNonNull(OUTCOMES.get(request.outcome)));
    if (request.miss != null) {
      text.append("\",\"miss\":\"").append(requireNonNull(MISSES.get(request.miss)));
    }
    text.append("\",\"size\":").append(request.size).append(",\"delay_ms\":");
    long delay = request.delayNanos / 1000;
    text.append(delay / 1000).append('.').appendDigits(delay, 3);
    if (request.mustBeFresh) {
      text.append(",\"must_be_fresh\":true");
    }
    if (request.size > 0) {
      appendData(request, names);
    }
    Network.Origin origin = request.origin;
    if (origin != null && !origin.equals(originsInFile.put(origin.prefix(), origin))) {
      String router = source.routerNames().apply(origin.router());
      double delayMs = origin.delay().toNanos() / 1e6;
      text.append(",\"origin\":")
          .append(
              ReportJson.writeAscii(new LoggedOrigin(origin.prefix().toString(), router, delayMs)));
    }
  }

  private void appendData(Batch.Entry request, byte[] names) {
    if (request.suffixEnd > request.nameEnd) {
      text.append(",\"suffix\":\"");
      NameUri.append(names, request.nameEnd, request.suffixEnd, text);
      text.append('"');
    }
    if (request.freshnessMillis > 0) {
      text.append(",\"freshness_ms\":").append(request.freshnessMillis);
    }
    if (request.lastSegment >= 0) {
      text.append(",\"last_segment\":").append(request.lastSegment);
    }
  }

  /** Appends the waiting commands for as long as the text stays within this length. */
  private void appendCommands(long maxLength) {
    StringJoiner field = new StringJoiner(",", ",\"commands\":[", "]").setEmptyValue("");
    int punctuation = ",\"commands\":[]".length();
    while (!commands.isEmpty()) {
      String json = ReportJson.writeAscii(LoggedCommand.of(commands.element()));
      if (text.length() + field.length() + json.length() + punctuation <= maxLength) {
        field.add(json);
      } else if (json.length() < files.maxFileSize() / 2) {
        // It fits in a later line. A longer one might never fit, and is left out.
        break;
      }
      commands.remove();
    }
    text.append(field.toString());
  }

  private void appendSetup(RouterSetup setup) {
    if (setup.since() != since) {
      since = setup.since();
      requestsSince = 0;
    }
    setupInFile = setup;
    text.append(",\"earlier\":")
        .append(requestsSince)
        .append(",\"setup\":")
        .append(ReportJson.writeAscii(setup));
  }
}
