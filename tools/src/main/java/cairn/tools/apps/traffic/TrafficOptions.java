package cairn.tools.apps.traffic;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Values;
import cairn.tools.apps.Connections;
import cairn.tools.apps.Server;
import cairn.tools.apps.endpoints.Consumers;
import cairn.tools.apps.endpoints.Content;
import cairn.tools.apps.endpoints.Outcomes;
import cairn.tools.apps.endpoints.Session;
import cairn.tools.console.ProgressBar;
import cairn.tools.lab.report.Tally;
import cairn.tools.lab.scenario.Arrival;
import cairn.tools.lab.scenario.Arrivals;
import cairn.tools.lab.scenario.Workload;
import cairn.tools.operations.daemon.RouterOptions;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code cairn traffic} without a scenario, and the load that they describe. */
final class TrafficOptions {
  private static final String SELF = "here";
  private static final int DEFAULT_PAYLOAD = 1024;
  private static final int DEFAULT_WINDOW = 16;

  @Option(
      names = "--serve",
      paramLabel = "PREFIX",
      description = "Without a scenario: answer every Interest under the prefix, until stopped.")
  @Nullable String serve;

  @Option(
      names = "--ask",
      paramLabel = "PREFIX",
      description =
          "Without a scenario: ask for PREFIX/1, PREFIX/2 and so on, with Zipf popularity.")
  @Nullable String ask;

  @Option(
      names = "--requests",
      paramLabel = "N",
      description = "The number of requests to send. Default: 10000.")
  private String requests = "10000";

  @Option(
      names = "--objects",
      paramLabel = "N",
      description = "The number of distinct names. Default: 10000.")
  private String objects = "10000";

  @Option(
      names = "--alpha",
      paramLabel = "SKEW",
      description = "The Zipf exponent; 0 makes all names equally popular. Default: 0.8.")
  private String alpha = "0.8";

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same requests, so give each host its own. Default: 1.")
  private String seed = "1";

  @Option(
      names = "--rate",
      paramLabel = "N",
      description = "Send this many requests a second, as a Poisson process.")
  private @Nullable String rate;

  @Option(
      names = "--window",
      paramLabel = "N",
      description = "The most requests in flight. Default: 16, or no limit with --rate.")
  private @Nullable String window;

  @Option(
      names = "--payload",
      paramLabel = "BYTES",
      description =
          "The bytes of content in each Data. With --ask, it turns on a check of the content. Default: 1024.")
  private @Nullable String payload;

  void serve(RouterOptions router, PrintWriter err) {
    Name prefix = read("--serve", requireNonNull(serve), Values::name);
    Content content = content();
    try (Connections connections = new Connections()) {
      Server.serve(
          connections,
          router,
          prefix,
          (interest, reply) -> reply.accept(content.encode(interest.name())),
          () -> err.println("serving " + prefix));
    }
  }

  /** Returns the counts, and fails only if the router cannot be reached. */
  Tally ask(RouterOptions router, ProgressBar progress) {
    long inFlight =
        window != null
            ? read("--window", window, text -> Values.integer(text, 1, 512))
            : rate == null ? DEFAULT_WINDOW : Long.MAX_VALUE;
    Network network =
        read(
            "--ask",
            requireNonNull(ask),
            text ->
                new NetworkBuilder()
                    .router(SELF, 0)
                    .origin(Values.name(text), SELF, Duration.ZERO)
                    .build());
    Workload workload =
        Workload.ofZipf(
            network,
            read("--objects", objects, text -> (int) Values.integer(text, 1, 1_000_000_000)),
            read("--alpha", alpha, text -> Values.number(text, 0, 10)),
            rate == null ? 1 : read("--rate", rate, text -> Values.number(text, 0.001, 1e7)),
            read("--requests", requests, text -> Values.integer(text, 1, Long.MAX_VALUE)),
            read("--seed", seed, text -> Values.integer(text, 0, Long.MAX_VALUE)));
    Predicate<Data> isRight = payload == null ? data -> true : content()::isRight;
    Tally tally = Tally.of(network);
    try (Connections connections = new Connections();
        Arrivals arrivals = workload.open()) {
      Session session = connections.connect(router).session();
      Consumers consumers =
          new Consumers(
              network,
              workload,
              isRight,
              at -> session,
              Outcomes.ofDaemons(network, workload, content()));
      connections.runUntil(0);
      long start = connections.clock().now();
      while (arrivals.hasNext()) {
        Arrival arrival = arrivals.next();
        if (rate != null) {
          connections.runUntil(start + arrival.nanos());
        }
        connections.runWhile(() -> consumers.inFlight() >= inFlight);
        consumers.request(arrival, tally, connections.clock().now() - start);
        progress.update(
            tally.requests / (double) workload.requests(), () -> tally.satisfied + " answered");
      }
      connections.runWhile(() -> !consumers.isIdle());
      tally.durationNanos = connections.clock().now() - start;
    }
    return tally;
  }

  static String describe(Tally tally, boolean json) {
    long wrong = tally.drops.getOrDefault(Consumers.WRONG_DATA, 0L);
    long lost = tally.requests - tally.satisfied - tally.nacked - wrong;
    double seconds = tally.durationNanos / 1e9;
    ObjectNode result =
        JsonNodeFactory.instance
            .objectNode()
            .put("requests", tally.requests)
            .put("satisfied", tally.satisfied)
            .put("nacked", tally.nacked)
            .put("lost", lost)
            .put("wrong", wrong)
            .put("duration_seconds", seconds);
    String text =
        String.format(
            Locale.ROOT,
            "%d requests in %.2f s: %d answered (%.0f a second), %d Nacked, %d lost, %d wrong",
            tally.requests,
            seconds,
            tally.satisfied,
            tally.satisfied / seconds,
            tally.nacked,
            lost,
            wrong);
    if (tally.satisfied > 0) {
      double mean = tally.latencyMillis / tally.satisfied;
      result
          .put("mean_latency_ms", mean)
          .put("p50_latency_ms", tally.latencyHistogram.percentileMillis(50))
          .put("p99_latency_ms", tally.latencyHistogram.percentileMillis(99));
      text +=
          String.format(
              Locale.ROOT,
              "%nlatency: mean %.2f ms, p50 %.2f ms, p99 %.2f ms",
              mean,
              tally.latencyHistogram.percentileMillis(50),
              tally.latencyHistogram.percentileMillis(99));
    }
    return json ? result.toPrettyString() : text;
  }

  private Content content() {
    return new Content(
        payload == null
            ? DEFAULT_PAYLOAD
            : read("--payload", payload, text -> (int) Values.byteSize(text, 0, 8192)));
  }

  static <T> T read(String option, String text, Function<String, T> parser) {
    return InputException.parsing(option, () -> parser.apply(text));
  }
}
