package cairn.forwarder.daemon.management;

import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.time.Scheduler;
import com.google.common.base.Ascii;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Logs the commands that changed the router. Each verb has its own quota of lines, so a flood of
 * one command neither fills the log nor hides other commands.
 */
final class CommandLog {
  static final int MAX_LINES = 20;
  static final int PERIOD_SECONDS = 10;
  private static final int MAX_VALUE_LENGTH = 200;

  private final Scheduler scheduler;
  private final Consumer<String> log;

  /** How many commands of each verb have succeeded in its current period. */
  private final Map<String, Long> counts = new HashMap<>();

  CommandLog(Scheduler scheduler, Consumer<String> log) {
    this.scheduler = scheduler;
    this.log = log;
  }

  /** Returns the same command, wrapped so that it is logged if it succeeds. */
  AuthorizedCommand watch(String verb, AuthorizedCommand call) {
    if (isRoutine(verb, call)) {
      return call;
    }
    return new AuthorizedCommand(
        call.interest(),
        call.parameters(),
        call.from(),
        call.isConfined(),
        response -> {
          if (response.code() == ControlResponse.OK && takeLine(verb)) {
            log.accept(lineOf(verb, call, response));
          }
          call.reply().accept(response);
        });
  }

  /** Commands that change nothing, or only a local application's own face, are not logged. */
  private static boolean isRoutine(String verb, AuthorizedCommand call) {
    boolean isForItself = !call.isConfined() && call.faceId() == call.from().id();
    return verb.equals("cairn/trace")
        || verb.equals("cairn/authenticate")
        || verb.equals("cairn/locate")
        || verb.equals("cairn/survey")
        || (isForItself && (verb.startsWith("rib/") || verb.equals("faces/update")));
  }

  private boolean takeLine(String verb) {
    long count = counts.merge(verb, 1L, Long::sum);
    if (count == 1) {
      scheduler.schedule(TimeUnit.SECONDS.toNanos(PERIOD_SECONDS), () -> endPeriod(verb));
    }
    return count <= MAX_LINES;
  }

  private void endPeriod(String verb) {
    long unlogged = Objects.requireNonNull(counts.remove(verb)) - MAX_LINES;
    if (unlogged > 0) {
      log.accept("%s: %d more within %d s".formatted(verb, unlogged, PERIOD_SECONDS));
    }
  }

  /** Values are taken from the response where it has them, since those took effect. */
  private static String lineOf(String verb, AuthorizedCommand call, ControlResponse response) {
    ControlParameters done = Objects.requireNonNullElse(response.body(), call.parameters());
    StringJoiner values = new StringJoiner(", ", ": ", "").setEmptyValue("");
    for (ControlField field : ControlField.values()) {
      ControlParameters source = done.has(field) ? done : call.parameters();
      boolean isCommandId = field == ControlField.COUNT && verb.startsWith("cairn/");
      if (source.has(field) && !isCommandId) {
        values.add(describe(verb, field, source.asText(field)));
      }
    }
    return Words.printable(
        "%s by face %d (%s)%s"
            .formatted(verb, call.from().id(), call.from().spec().remoteUri(), values));
  }

  /** Cairn's own commands reuse NFD's fields for other things, and are logged by what they mean. */
  private static String describe(String verb, ControlField field, String value) {
    String text = Ascii.truncate(value, MAX_VALUE_LENGTH, "...");
    return switch (verb + " " + Words.of(field)) {
      case "cairn/set uri" -> "strategy " + text;
      case "cairn/warm uri", "cairn/unpin uri" -> "at " + text.replace("\n", " and ");
      case "cairn/warm capacity" -> "rate " + text + " bit/s";
      case "cairn/warm flags" -> value.equals("0") ? "not pinned" : "pinned";
      default -> Words.of(field) + " " + text;
    };
  }
}
