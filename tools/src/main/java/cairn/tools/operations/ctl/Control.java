package cairn.tools.operations.ctl;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.status.Inspector;
import cairn.forwarder.daemon.status.ReportJson;
import cairn.forwarder.daemon.status.Reports;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.tools.operations.daemon.RouterLink;
import cairn.tools.operations.daemon.RouterOptions;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Carries out the subcommands of {@code cairn ctl}. Each connects to the router, asks it, and
 * prints the answer as a table or as JSON.
 */
final class Control {
  static final int DEFAULT_LIMIT = 1000;
  private static final long TRACE_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  private final RouterOptions router;
  private final boolean json;
  private final PrintWriter out;
  private final PrintWriter err;

  interface Exchange {
    void run(ManagementClient client) throws IOException;
  }

  Control(RouterOptions router, boolean json, PrintWriter out, PrintWriter err) {
    this.router = router;
    this.json = json;
    this.out = out;
    this.err = err;
  }

  void status() {
    withRouter(
        client -> {
          JsonNode status = client.report("status", new ControlParameters());
          if (json) {
            printJson(status);
          } else {
            ReportTables.printStatus(status, out);
            noteOtherStrategies(status.path("neighbours"));
          }
        });
  }

  void faces() {
    list("faces", ReportTables.FACES);
  }

  void neighbours() {
    withRouter(
        client -> {
          JsonNode neighbours = client.report("neighbours", new ControlParameters());
          print(neighbours, ReportTables.NEIGHBOURS);
          noteOtherStrategies(neighbours);
        });
  }

  void prefixes(String prefix, int limit) {
    list("prefixes", ReportTables.PREFIXES, prefix, limit);
  }

  void strategies() {
    list("strategies", ReportTables.STRATEGIES);
  }

  void routes(String prefix, int limit) {
    list("routes", ReportTables.ROUTES, prefix, limit);
  }

  void store(String prefix, int limit) {
    list("store", ReportTables.STORE, prefix, limit);
  }

  void marks(String prefix, int limit) {
    list("marks", ReportTables.MARKS, prefix, limit);
  }

  void set(String prefix, String strategy) {
    change("cairn/set", named(prefix).with(ControlField.URI, strategy));
  }

  void unset(String prefix) {
    change("cairn/unset", named(prefix));
  }

  void reload() {
    change("cairn/reload", new ControlParameters());
  }

  void erase(String prefix) {
    ControlParameters asked = named(prefix);
    withRouter(
        client -> {
          long erased = 0;
          ControlParameters done;
          do {
            done = client.demand("cs/erase", asked);
            erased += done.number(ControlField.COUNT, 0);
          } while (done.has(ControlField.CAPACITY));
          if (json) {
            printJson(JsonNodeFactory.instance.objectNode().put("erased", erased));
          } else {
            out.println("erased " + erased + " packets");
          }
        });
  }

  void trace(String prefix, @Nullable Long count) {
    ControlParameters asked = named(prefix);
    if (count != null && count < 1) {
      throw new InputException("--count must be at least 1");
    }
    withRouter(
        client -> {
          ControlParameters session = client.demand("cairn/trace", asked);
          note("tracing " + asked.name(ControlField.NAME));
          // A write error means that the reader, such as head, has gone.
          for (long left = count == null ? Long.MAX_VALUE : count;
              left > 0 && !out.checkError() && !System.out.checkError(); ) {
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

  private void noteOtherStrategies(JsonNode neighbours) {
    for (JsonNode neighbour : neighbours) {
      if (neighbour.path("runs_another_strategy").asBoolean()) {
        note(
            "the neighbour "
                + Words.quote(neighbour.path("name").asText())
                + " runs another strategy: "
                + Words.printable(neighbour.path("strategy").asText()));
      }
    }
  }

  private void printDecision(Reports.Decision decision) {
    out.println(
        json ? new String(ReportJson.write(decision), UTF_8) : ReportTables.lineOf(decision));
  }

  private void list(String report, List<String> columns) {
    withRouter(client -> print(client.report(report, new ControlParameters()), columns));
  }

  private void list(String report, List<String> columns, String prefix, int limit) {
    if (limit < 1 || limit > Inspector.MAX_ROWS) {
      throw new InputException("--limit must be from 1 to " + Inspector.MAX_ROWS);
    }
    ControlParameters asked = named(prefix).with(ControlField.COUNT, limit);
    withRouter(
        client -> {
          JsonNode rows = client.report(report, asked);
          print(rows, columns);
          if (rows.size() == limit) {
            note("stopped at " + limit + " rows; raise --limit, or give a longer prefix");
          }
        });
  }

  /** Sends a command, and shows the strategies that are in place after it. */
  private void change(String verb, ControlParameters parameters) {
    withRouter(
        client -> {
          client.demand(verb, parameters);
          print(client.report("strategies", new ControlParameters()), ReportTables.STRATEGIES);
        });
  }

  private void withRouter(Exchange exchange) {
    withRouter(router, exchange);
  }

  static void withRouter(RouterOptions router, Exchange exchange) {
    if (router.uri().protocol() == FaceUri.Protocol.UDP) {
      throw new InputException(
          "a router takes no commands over UDP; name its Unix socket, or tcp:// on its own host");
    }
    try (RouterLink link = RouterLink.open(router.uri().protocol(), router.address())) {
      exchange.run(new ManagementClient(link, router.identity()));
    } catch (IOException e) {
      throw router.unreachable(e);
    } catch (MalformedPacketException e) {
      throw router.unreachable(new IOException("it does not speak NDN", e));
    }
  }

  static ControlParameters named(String prefix) {
    return new ControlParameters()
        .with(ControlField.NAME, InputException.parsing("", () -> Values.name(prefix)));
  }

  private void print(JsonNode rows, List<String> columns) {
    if (json) {
      printJson(rows);
    } else {
      ReportTables.print(rows, columns, out);
    }
  }

  private void printJson(JsonNode value) {
    out.println(value.toPrettyString());
  }

  private void note(String text) {
    err.println("cairn: " + text);
  }
}
