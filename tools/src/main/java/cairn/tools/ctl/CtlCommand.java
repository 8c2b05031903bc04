package cairn.tools.ctl;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.input.InputException;
import cairn.forwarder.input.Values;
import cairn.forwarder.management.protocol.ControlParameters;
import cairn.forwarder.management.protocol.Field;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.status.Inspector;
import cairn.forwarder.status.ReportJson;
import cairn.forwarder.status.Reports;
import cairn.forwarder.transport.FaceUri;
import cairn.tools.daemon.RouterLink;
import cairn.tools.daemon.RouterOptions;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/** {@code cairn ctl}. */
@Command(
    name = "ctl",
    description = "Look at a running router, or change it. Alone, it shows the status.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class CtlCommand implements Runnable {
  private static final long TRACE_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  @Spec private CommandSpec spec;
  @Mixin private RouterOptions router;

  @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print JSON.")
  private boolean json;

  /** The part of a long table to list. */
  static final class Selection {
    @Parameters(
        paramLabel = "PREFIX",
        arity = "0..1",
        defaultValue = "/",
        description = "List only what is under it.")
    String prefix;

    @Option(
        names = "--limit",
        paramLabel = "N",
        defaultValue = "1000",
        description = "The most rows to list. Default: ${DEFAULT-VALUE}.")
    int limit;
  }

  private interface Conversation {
    void have(ManagementClient client) throws IOException;
  }

  @Override
  public void run() {
    status();
  }

  @Command(description = "Show the tables' sizes, the counters and the strategies.")
  void status() {
    talk(
        client -> {
          JsonNode status = client.report("status", new ControlParameters(), JsonNode.class);
          if (json) {
            printJson(status);
          } else {
            Tables.printStatus(status, out());
          }
        });
  }

  @Command(description = "List the faces and their traffic.")
  void faces() {
    list("faces", Tables.FACES);
  }

  @Command(description = "List the routers that marks are exchanged with.", aliases = "neighbors")
  void neighbours() {
    list("neighbours", Tables.NEIGHBOURS);
  }

  @Command(description = "Show each prefix's caching strategy and its counts.")
  void strategies() {
    list("strategies", Tables.STRATEGIES);
  }

  @Command(description = "List the routes.")
  void routes(@Mixin Selection selection) {
    list("routes", Tables.ROUTES, selection);
  }

  @Command(description = "List the stored packets.")
  void store(@Mixin Selection selection) {
    list("store", Tables.STORE, selection);
  }

  @Command(description = "List the names that strategies have marked.")
  void marks(@Mixin Selection selection) {
    list("marks", Tables.MARKS, selection);
  }

  @Command(description = "Set a prefix's caching strategy, until the next reload.")
  void set(
      @Parameters(paramLabel = "PREFIX", description = "/ for every name.") String prefix,
      @Parameters(
              paramLabel = "STRATEGY",
              description = "A name, or '{name: probcache, time-window: 5}'.")
          String strategy) {
    change("cairn/set", named(prefix).with(Field.URI, strategy));
  }

  @Command(
      description = "Let a prefix follow its parent's caching strategy, until the next reload.")
  void unset(@Parameters(paramLabel = "PREFIX") String prefix) {
    change("cairn/unset", named(prefix));
  }

  @Command(description = "Read the config file again. A broken file is refused whole.")
  void reload() {
    change("cairn/reload", new ControlParameters());
  }

  @Command(description = "Remove the stored packets under a prefix.")
  void erase(@Parameters(paramLabel = "PREFIX") String prefix) {
    ControlParameters asked = named(prefix);
    talk(
        client -> {
          long erased = 0;
          ControlParameters done;
          do {
            done = client.demand("cs/erase", asked);
            erased += done.number(Field.COUNT, 0);
          } while (done.has(Field.CAPACITY));
          if (json) {
            printJson(JsonNodeFactory.instance.objectNode().put("erased", erased));
          } else {
            out().println("erased " + erased + " packets");
          }
        });
  }

  @Command(description = "Print each caching decision under a prefix as it is made.")
  void trace(
      @Parameters(paramLabel = "PREFIX") String prefix,
      @Option(
              names = "--count",
              paramLabel = "N",
              description = "Stop after this many. Default: run until interrupted.")
          @Nullable Long count) {
    ControlParameters asked = named(prefix);
    if (count != null && count < 1) {
      throw new InputException("--count must be at least 1");
    }
    talk(
        client -> {
          ControlParameters session = client.demand("cairn/trace", asked);
          note("tracing " + asked.name(Field.NAME));
          // A write error means that the reader, such as head, has gone.
          for (long left = count == null ? Long.MAX_VALUE : count;
              left > 0 && !out().checkError() && !System.out.checkError(); ) {
            LockSupport.parkNanos(TRACE_PAUSE_NANOS);
            Reports.Trace trace = client.report("decisions", session, Reports.Trace.class);
            trace.decisions().stream().limit(left).forEach(this::printDecision);
            left -= trace.decisions().size();
            if (trace.skipped() > 0) {
              note(trace.skipped() + " decisions came too fast to show; trace a longer prefix");
            }
          }
        });
  }

  private void printDecision(Reports.Decision decision) {
    out().println(json ? new String(ReportJson.write(decision), UTF_8) : Tables.lineOf(decision));
  }

  private void list(String report, List<String> columns) {
    talk(client -> print(client.report(report, new ControlParameters(), JsonNode.class), columns));
  }

  private void list(String report, List<String> columns, Selection selection) {
    if (selection.limit < 1 || selection.limit > Inspector.MAX_ROWS) {
      throw new InputException("--limit must be from 1 to " + Inspector.MAX_ROWS);
    }
    ControlParameters asked = named(selection.prefix).with(Field.COUNT, selection.limit);
    talk(
        client -> {
          JsonNode rows = client.report(report, asked, JsonNode.class);
          print(rows, columns);
          if (rows.size() == selection.limit) {
            note("stopped at " + selection.limit + " rows; raise --limit, or give a longer prefix");
          }
        });
  }

  /** Sends a command, and shows the strategies that are in place after it. */
  private void change(String verb, ControlParameters parameters) {
    talk(
        client -> {
          client.demand(verb, parameters);
          print(
              client.report("strategies", new ControlParameters(), JsonNode.class),
              Tables.STRATEGIES);
        });
  }

  private void talk(Conversation conversation) {
    if (router.uri().protocol() == FaceUri.Protocol.UDP) {
      throw new InputException(
          "a router takes no commands over UDP; name its Unix socket, or tcp:// on its own host");
    }
    try (RouterLink link = RouterLink.open(router.uri().protocol(), router.address())) {
      conversation.have(new ManagementClient(link));
    } catch (IOException e) {
      throw router.unreachable(e);
    } catch (MalformedPacketException e) {
      throw router.unreachable(new IOException("it does not speak NDN", e));
    }
  }

  private static ControlParameters named(String prefix) {
    try {
      return new ControlParameters().with(Field.NAME, Values.name(prefix));
    } catch (IllegalArgumentException e) {
      throw new InputException(String.valueOf(e.getMessage()));
    }
  }

  private void print(JsonNode rows, List<String> columns) {
    if (json) {
      printJson(rows);
    } else {
      Tables.print(rows, columns, out());
    }
  }

  private void printJson(JsonNode value) {
    out().println(value.toPrettyString());
  }

  private void note(String text) {
    spec.commandLine().getErr().println("cairn: " + text);
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }
}
