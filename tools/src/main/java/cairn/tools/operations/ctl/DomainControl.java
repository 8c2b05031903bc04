package cairn.tools.operations.ctl;

import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.status.CommandReport;
import cairn.forwarder.daemon.status.Reports;
import cairn.forwarder.domain.service.Measure;
import cairn.forwarder.domain.service.Progress;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.tools.console.ProgressBar;
import cairn.tools.operations.daemon.RouterOptions;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Maps;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Carries out the subcommands of {@code cairn ctl} that act on the whole domain. Each starts a
 * command at the router, and follows it until every router has finished or is silent. It prints
 * what the routers reported, and then fails if any of them has not done its part.
 */
final class DomainControl {
  private static final long FIRST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(10);
  private static final long MAX_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
  private static final ImmutableList<Measure> LOCATED =
      ImmutableList.of(
          Measure.PACKETS,
          Measure.SEGMENTS,
          Measure.BYTES,
          Measure.IN_MEMORY,
          Measure.ON_DISK,
          Measure.FRESH,
          Measure.FRESH_SECONDS,
          Measure.PINNED,
          Measure.OBJECTS);
  private static final ImmutableList<Measure> SURVEYED =
      ImmutableList.of(
          Measure.REQUESTS,
          Measure.HITS,
          Measure.ORIGIN_FETCHES,
          Measure.STORE_HITS,
          Measure.PACKETS,
          Measure.BYTES,
          Measure.PINNED);

  private final RouterOptions router;
  private final boolean json;
  private final PrintWriter out;
  private final PrintWriter err;

  DomainControl(RouterOptions router, boolean json, PrintWriter out, PrintWriter err) {
    this.router = router;
    this.json = json;
    this.out = out;
    this.err = err;
  }

  void domain() {
    CommandReport report = run("survey", Control.named("/"), each -> {});
    long requests = report.total(Measure.REQUESTS);
    long hits = report.total(Measure.HITS);
    long fetches = report.total(Measure.ORIGIN_FETCHES);
    double ratio = report.hitRatio();
    if (json) {
      out.println(
          JsonNodeFactory.instance
              .objectNode()
              .put("requests", requests)
              .put("hits", hits)
              .put("hit_ratio", ratio)
              .put("origin_fetches", fetches)
              .set("routers", rowsOf(report.routers(), SURVEYED))
              .toPrettyString());
    } else {
      print(report.routers(), SURVEYED);
      out.printf(
          Locale.ROOT,
          "%nhit ratio %.1f%%: %d of %d requests were answered by a store, and %d by an origin%n",
          100 * ratio,
          hits,
          requests,
          fetches);
    }
    conclude(report, "the totals leave out %s");
  }

  void locate(String name) {
    CommandReport report = run("locate", Control.named(name), each -> {});
    Map<String, Progress> holders =
        Maps.filterValues(report.routers(), each -> each.get(Measure.PACKETS) > 0);
    if (json) {
      out.println(rowsOf(holders, LOCATED).toPrettyString());
    } else if (holders.isEmpty()) {
      out.println("no router that answered holds anything under " + Words.printable(name));
    } else {
      ReportTables.print(rowsOf(holders, LOCATED), columnsOf(List.of("router"), LOCATED), out);
    }
    conclude(report, "%s may hold it too");
  }

  void warm(String name, @Nullable List<String> routers, boolean pin, String rate) {
    ControlParameters asked = at(routers, name).with(ControlField.FLAGS, pin ? 1 : 0);
    asked.with(ControlField.CAPACITY, InputException.parsing("--rate", () -> Values.bitRate(rate)));
    CommandReport report;
    try (ProgressBar bar = new ProgressBar(err, name)) {
      report =
          run(
              "warm",
              asked,
              now ->
                  bar.update(
                      now.routers().values().stream()
                          .mapToDouble(DomainControl::shareOf)
                          .average()
                          .orElse(0),
                      () -> Words.count(now.total(Measure.PACKETS), "packet")));
    }
    print(report.routers(), List.of(Measure.OBJECTS, Measure.PACKETS, Measure.BYTES));
    conclude(report, "it is not whole on %s");
  }

  /** The objects that have not been started are taken to be as large as the others. */
  private static double shareOf(Progress warm) {
    long known = warm.get(Measure.OBJECTS) + warm.get(Measure.OBJECTS_LEFT);
    long started = known - warm.get(Measure.OBJECTS_WAITING);
    return warm.state() != Progress.State.WORKING
        ? 1
        : (double) warm.get(Measure.PACKETS)
            / Math.max(1, warm.get(Measure.SEGMENTS))
            * started
            / Math.max(1, known);
  }

  void unpin(String name, @Nullable List<String> routers) {
    CommandReport report = run("unpin", at(routers, name), each -> {});
    print(report.routers(), List.of(Measure.OBJECTS, Measure.PACKETS));
    conclude(report, "it may still be pinned on %s; unpin it again later");
  }

  void purge(String prefix) {
    CommandReport report = run("purge", Control.named(prefix), each -> {});
    print(report.routers(), List.of(Measure.PACKETS));
    conclude(
        report,
        "the purge is not confirmed by %s; a router that is away applies it when it rejoins the domain");
  }

  private static ControlParameters at(@Nullable List<String> routers, String name) {
    ControlParameters asked = Control.named(name);
    return routers == null ? asked : asked.with(ControlField.URI, String.join(",", routers));
  }

  private CommandReport run(String verb, ControlParameters asked, Consumer<CommandReport> watcher) {
    CompletableFuture<CommandReport> last = new CompletableFuture<>();
    Control.withRouter(
        router,
        client -> {
          ControlParameters id = client.demand("cairn/" + verb, asked);
          for (long pause = FIRST_PAUSE_NANOS;
              !last.isDone();
              pause = Math.min(2 * pause, MAX_PAUSE_NANOS)) {
            LockSupport.parkNanos(pause);
            CommandReport report = client.report("progress", id, CommandReport.class);
            watcher.accept(report);
            if (report.finished()) {
              last.complete(report);
            }
          }
        });
    return last.join();
  }

  private void print(Map<String, Progress> routers, List<Measure> measures) {
    JsonNode rows = rowsOf(routers, measures);
    if (json) {
      out.println(rows.toPrettyString());
    } else {
      ReportTables.print(rows, columnsOf(List.of("router", "state"), measures), out);
    }
  }

  private static List<String> columnsOf(List<String> first, List<Measure> measures) {
    return Stream.concat(first.stream(), measures.stream().map(Reports::keyOf)).toList();
  }

  /** A figure that a router has not given is null. */
  private static ArrayNode rowsOf(Map<String, Progress> routers, List<Measure> measures) {
    ArrayNode rows = JsonNodeFactory.instance.arrayNode();
    routers.forEach(
        (name, progress) -> {
          ObjectNode row =
              rows.addObject().put("router", name).put("state", Words.of(progress.state()));
          measures.forEach(each -> row.put(Reports.keyOf(each), progress.figures().get(each)));
          row.put("note", progress.note());
        });
    return rows;
  }

  /** Prints each router's note, and fails with the message if any router is not done. */
  private void conclude(CommandReport report, String message) {
    out.flush();
    report
        .routers()
        .forEach(
            (name, progress) -> {
              if (!progress.note().isEmpty()) {
                err.println(Words.printable("cairn: " + name + ": " + progress.note()));
              }
            });
    Set<String> missing = report.unfinished();
    if (!missing.isEmpty()) {
      throw new FailureException(message.formatted(String.join(", ", missing)));
    }
  }
}
