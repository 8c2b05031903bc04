package cairn.tools.lab.replay;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import cairn.forwarder.core.table.Outcome;
import cairn.forwarder.daemon.requestlog.LoggedCommand;
import cairn.forwarder.daemon.requestlog.LoggedOrigin;
import cairn.forwarder.daemon.requestlog.RequestLog;
import cairn.forwarder.daemon.requestlog.RouterSetup;
import cairn.forwarder.daemon.status.ReportJson;
import cairn.forwarder.domain.service.StoreCommand;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.Lines;
import cairn.tools.lab.text.PublishedFile;
import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads request logs in any order, and keeps the latest requests up to a limit. A file may be
 * compressed or cut short; broken lines are counted and skipped.
 */
final class RouterLogs {
  /** A file with this many broken lines and no sound one is not read any further. */
  private static final int HOPELESS_LINES = 100;

  /** The year 2255, beyond which a time in nanoseconds would overflow. */
  private static final double MAX_TIME = 9e9;

  /** The longest name to which the lab can still add the rest of a Data. */
  private static final int MAX_NAME_BYTES = Tlv.MAX_PACKET_SIZE - 100;

  /** Longer names than this on average lower the number of requests that are kept. */
  private static final long NAME_BYTES_PER_REQUEST = 256;

  /** The heap that commands may take. Those beyond it are left out. */
  private static final long MAX_COMMAND_BYTES = 64 << 20;

  private static final int BYTES_PER_COMMAND = 200;

  private static final Comparator<AnsweredRequest> BY_TIME =
      Comparator.comparingDouble(AnsweredRequest::time)
          .thenComparing(AnsweredRequest::isHit)
          .thenComparingInt(AnsweredRequest::router)
          .thenComparing(AnsweredRequest::name);

  private record SeenOrigin(Network.Origin origin, double at) {}

  /** A command and its router. Many routers log a purge, and it is kept once, with none. */
  record RouterCommand(int router, StoreCommand command) {
    double time() {
      return command.wallMillis() / 1e3;
    }
  }

  final Map<Integer, RouterHistory> routers = new TreeMap<>();

  private final Network network;
  private final int limit;
  private final Consumer<String> notes;
  private final PriorityQueue<AnsweredRequest> latest = new PriorityQueue<>(BY_TIME);
  private final Interner<Name> names = Interners.newWeakInterner();
  private final Map<Map.Entry<Name, Integer>, SeenOrigin> origins = new LinkedHashMap<>();
  private final Map<String, Path> byFirstLine = new HashMap<>();
  private final Set<RouterCommand> commands = new LinkedHashSet<>();
  private long commandBytes;
  private long nameBytes;
  private long overLimit;
  private long unanswered;
  private long skipped;

  RouterLogs(Network network, List<Path> files, int limit, Consumer<String> notes) {
    this.network = network;
    this.limit = limit;
    this.notes = notes;
    files.forEach(this::read);
    if (unanswered > 0) {
      notes.accept("left out " + Words.count(unanswered, "request") + " that got no Data");
    }
    if (skipped > 0) {
      notes.accept("the routers could not log " + Words.count(skipped, "request"));
    }
    if (overLimit > 0) {
      notes.accept(
          "only the latest " + latest.size() + " requests are replayed; --requests raises that");
    }
  }

  /** The answered requests, in the order of their times. */
  List<AnsweredRequest> requests() {
    return latest.stream().sorted(BY_TIME).toList();
  }

  /** The commands from this time on, in order. */
  List<RouterCommand> commandsSince(double time) {
    return commands.stream()
        .filter(command -> command.time() >= time)
        .sorted(Comparator.comparingDouble(RouterCommand::time))
        .toList();
  }

  boolean isOverLimit() {
    return overLimit > 0;
  }

  /** Each origin that the logs name, with its latest delay. */
  List<Network.Origin> origins() {
    return origins.values().stream()
        .map(SeenOrigin::origin)
        .sorted(Comparator.comparing(Network.Origin::prefix).thenComparing(Network.Origin::router))
        .toList();
  }

  private void read(Path file) {
    long sound = 0;
    long broken = 0;
    long firstBroken = 0;
    try (Lines lines = new Lines(new PublishedFile(file))) {
      while (sound > 0 || broken < HOPELESS_LINES) {
        try {
          String text = next(lines, file, sound > 0);
          if (text == null || (sound + broken == 0 && isCopy(file, text))) {
            break;
          }
          take(ReportJson.read(text.getBytes(UTF_8), LogLine.class), file, lines);
          sound++;
        } catch (IOException | IllegalArgumentException e) {
          firstBroken = broken++ == 0 ? lines.number() : firstBroken;
        }
      }
    }
    if (sound == 0 && broken > 1) {
      throw new InputException(
          file.toString(),
          firstBroken,
          "this is not a request log; name the files that 'request-log' in a router's config wrote");
    } else if (broken > 0) {
      note(file, Words.count(broken, "broken line") + " skipped; the first is line " + firstBroken);
    }
  }

  /** A compressed file that is cut short ends where it can no longer be read. */
  private @Nullable String next(Lines lines, Path file, boolean hasSoundLines) {
    try {
      return lines.next();
    } catch (InputException e) {
      if (!hasSoundLines) {
        throw e;
      }
      note(file, "it cannot be read beyond line " + lines.number() + ", and may be cut short");
      return null;
    }
  }

  private boolean isCopy(Path file, String firstLine) {
    Path original = byFirstLine.putIfAbsent(firstLine, file);
    if (original != null) {
      note(file, "left out, because it is a copy of " + original);
    }
    return original != null;
  }

  private void note(Path file, String text) {
    notes.accept(Words.printable(file + ": " + text));
  }

  /** Throws {@link IllegalArgumentException} if the line is broken. */
  private void take(@Nullable LogLine line, Path file, Lines lines) {
    if (line != null && line.format() > RequestLog.FORMAT) {
      throw lines.error(
          "a later release wrote this log (format "
              + line.format()
              + "); upgrade Cairn to read it");
    }
    LogLine sound = require(line);
    checkArgument(sound.format() > 0 && sound.time() >= 0 && sound.time() < MAX_TIME);
    int router = routerOf(require(sound.router()), lines);
    RouterSetup setup = sound.setup();
    if (setup != null) {
      check(setup);
      routers
          .computeIfAbsent(router, unused -> new RouterHistory(setup, file.toString(), 0))
          .onSetup(setup, sound, file.toString(), lines.number());
    }
    LoggedOrigin origin = sound.origin();
    if (origin != null) {
      takeOrigin(origin, sound.time(), lines);
    }
    if (sound.commands() != null) {
      sound.commands().forEach(command -> takeCommand(require(command), router));
    }
    skipped += sound.skipped();
    if (sound.name() != null) {
      takeRequest(sound, router);
    }
  }

  private int routerOf(String name, Lines lines) {
    if (name.isEmpty() && network.size() > 1) {
      throw lines.error(
          "this router was in no domain; give it a network file of its own, such as 'routers: {r1: {}}'");
    } else if (!name.isEmpty() && network.indexOf(name) == Network.NONE) {
      throw lines.error(
          Words.unknown("router", name, network.names())
              + " (name the network file that the routers ran with)");
    }
    return name.isEmpty() ? 0 : network.indexOf(name);
  }

  private static void check(RouterSetup setup) {
    RouterSetup.Cache cache = require(setup.cache());
    checkArgument(cache.capacity() >= 0 && cache.capacity() <= Network.MAX_CAPACITY);
    checkArgument(cache.maxBytes() >= 0 && cache.diskBytes() >= 0 && cache.prefetchRate() >= 0);
    checkArgument(require(cache.strategies()).containsKey("/"));
    require(cache.eviction());
    require(cache.forwarding());
    cache.strategies().values().forEach(RouterLogs::require);
    for (RouterSetup.Share share : require(cache.shares()).values()) {
      checkArgument(require(share).fraction() >= 0 && share.fraction() <= 1);
      require(share.eviction());
    }
    require(setup.links()).forEach(link -> delayOf(require(link).delayMs()));
  }

  private void takeOrigin(LoggedOrigin logged, double time, Lines lines) {
    Name prefix = Name.of(require(logged.prefix()));
    int router = routerOf(require(logged.router()), lines);
    origins.merge(
        Map.entry(prefix, router),
        new SeenOrigin(new Network.Origin(prefix, router, delayOf(logged.delayMs())), time),
        (known, seen) -> seen.at >= known.at ? seen : known);
    if (origins.size() >= NetworkBuilder.MAX_ORIGINS) {
      throw lines.error(
          "a replay has at most " + NetworkBuilder.MAX_ORIGINS + " origins; name fewer logs");
    }
  }

  private void takeCommand(LoggedCommand logged, int router) {
    StoreCommand.Kind kind = Values.choice(require(logged.command()), StoreCommand.Kind.class);
    Name name = Name.of(require(logged.name()));
    checkArgument(logged.time() >= 0 && logged.time() < MAX_TIME);
    checkArgument(name.byteSize() <= MAX_NAME_BYTES && logged.packets() >= 0);
    checkArgument(logged.packets() <= 1 || name.segment() >= 0);
    StoreCommand command =
        new StoreCommand(kind, Math.round(logged.time() * 1e3), name, logged.packets());
    int target = kind == StoreCommand.Kind.PURGE ? Network.NONE : router;
    if (commandBytes < MAX_COMMAND_BYTES && commands.add(new RouterCommand(target, command))) {
      commandBytes += BYTES_PER_COMMAND + name.byteSize();
    }
  }

  private void takeRequest(LogLine line, int router) {
    Outcome outcome = Values.choice(require(line.outcome()), Outcome.class);
    Name name = Name.of(line.name() + requireNonNullElse(line.suffix(), "")).withoutDigest();
    checkArgument(name.size() > 0 && name.byteSize() <= MAX_NAME_BYTES);
    checkArgument(line.size() >= 0 && line.size() <= Tlv.MAX_PACKET_SIZE && line.delayMs() >= 0);
    checkArgument(line.freshnessMs() >= 0 && line.freshnessMs() <= Data.MAX_FRESHNESS_MILLIS);
    RouterHistory history = routers.get(router);
    if (history != null) {
      history.requests++;
      history.firstRequestAt = Math.min(history.firstRequestAt, line.time());
    }
    if (outcome == Outcome.NACK || outcome == Outcome.TIMEOUT) {
      unanswered++;
      return;
    }
    latest.add(
        new AnsweredRequest(
            line.time(),
            router,
            names.intern(name),
            line.suffix() == null ? 0 : Math.min(name.size(), Name.of(line.suffix()).size()),
            line.mustBeFresh(),
            outcome,
            line.delayMs(),
            line.size(),
            line.freshnessMs(),
            requireNonNullElse(line.lastSegment(), -1L)));
    nameBytes += name.byteSize();
    while (latest.size() > limit || nameBytes > MAX_NAME_BYTES + limit * NAME_BYTES_PER_REQUEST) {
      nameBytes -= latest.remove().name().byteSize();
      overLimit++;
    }
  }

  static Duration delayOf(double millis) {
    checkArgument(millis >= 0 && millis <= NetworkBuilder.MAX_DELAY.toMillis());
    return Duration.ofNanos(Math.round(millis * 1e6));
  }

  /** JSON may lack any field, whatever the records declare. */
  @CanIgnoreReturnValue
  private static <T> T require(@Nullable T field) {
    if (field == null) {
      throw new IllegalArgumentException("a field is missing");
    }
    return field;
  }
}
