package cairn.tools.operations.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.daemon.status.ReportJson;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.tools.console.TextTable;
import cairn.tools.operations.daemon.RouterOptions;
import com.google.common.collect.Maps;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.PortUnreachableException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code cairn bench}. */
@Command(
    name = "bench",
    description =
        "Measure a running router on this host, Cairn or NFD. This fills its store with test packets."
            + " With --compare, start several routers and compare them.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class BenchCommand implements Callable<Integer> {
  private static final int MAX_SECONDS = 3600;
  private static final int MAX_ROUNDS = 99;
  private static final int MAX_CONTENDERS = 16;
  private static final List<BenchLoad> DEFAULT_LOADS =
      List.of(BenchLoad.MISS, BenchLoad.HIT, BenchLoad.MISS_8K, BenchLoad.ONE_AT_A_TIME);

  @Spec private CommandSpec spec;
  @Mixin private RouterOptions router;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The router's UDP and TCP port on 127.0.0.1. Default: ${DEFAULT-VALUE}.")
  private int port = FaceUri.NDN_PORT;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "How long to run each load, and to warm up. Default: ${DEFAULT-VALUE}.")
  private double seconds = 3;

  @Option(
      names = "--loads",
      split = ",",
      paramLabel = "LOAD",
      description =
          "The loads to run: miss, hit, miss-8k, one-at-a-time, miss-scattered, hit-scattered, peers, unix and tcp;"
              + " with --compare also fragments, file, domain-lce, domain-hash-routing, domain-adaptive and paced."
              + " Default: the first four, or all with --compare.")
  private List<String> loads = new ArrayList<>();

  @Option(
      names = "--compare",
      arity = "0..1",
      split = ",",
      paramLabel = "WHAT",
      description =
          "Start these in network namespaces and load them in turn, which needs root: cairn, nfd and ndnd"
              + " (from PATH), relay (built with cc), or the path of another bin/cairn."
              + " Default: those of the first four that are installed.")
  private List<String> compared = new ArrayList<>();

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description =
          "With --compare, how many times to measure each router. The median is shown. Default: ${DEFAULT-VALUE}.")
  private int rounds = 3;

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  public Integer call() {
    if (!(seconds > 0 && seconds <= MAX_SECONDS) || port < 1 || port > 0xffff) {
      throw new InputException(
          "--seconds must be over 0 and at most 3600, and --port from 1 to 65535");
    }
    if (isGiven("--compare")) {
      compare();
    } else {
      measureRunningRouter();
    }
    return 0;
  }

  private boolean isGiven(String option) {
    return spec.commandLine().getParseResult().hasMatchedOption(option);
  }

  private void compare() {
    if (isGiven("--router") || isGiven("--port") || isGiven("--identity")) {
      throw new InputException(
          "--compare starts routers of its own; leave out --router, --port and --identity");
    }
    if (rounds < 1 || rounds > MAX_ROUNDS || compared.size() > MAX_CONTENDERS) {
      throw new InputException("--rounds must be from 1 to 99, and --compare name at most 16");
    }
    List<BenchLoad> chosen = loadsOr(List.of(BenchLoad.values()));
    List<Contender> contenders = contenders();
    List<Figures> figures = new ArrayList<>();
    for (BenchLoad load : chosen) {
      List<Contender> able = contenders.stream().filter(each -> each.carries(load)).toList();
      contenders.stream()
          .filter(each -> !able.contains(each))
          .forEach(each -> note(each.label() + " cannot carry " + Words.of(load)));
      if (able.isEmpty()) {
        continue;
      }
      try (Comparison comparison = new Comparison(load)) {
        note("measuring " + Words.of(load));
        figures.addAll(comparison.run(able, seconds, rounds));
      }
    }
    print(figures, Figures.tableOf(figures));
  }

  private List<Contender> contenders() {
    List<String> named = compared.stream().filter(word -> !word.isEmpty()).distinct().toList();
    List<Contender> found = new ArrayList<>();
    for (String word : named.isEmpty() ? Contender.USUAL : named) {
      Optional<Contender> contender = Contender.find(word);
      if (contender.isPresent()) {
        found.add(contender.get());
      } else if (named.isEmpty()) {
        note(Contender.whyMissing(word) + ", so it is left out");
      } else {
        throw new FailureException(Contender.whyMissing(word));
      }
    }
    return found;
  }

  private List<BenchLoad> loadsOr(List<BenchLoad> usual) {
    return loads.isEmpty() ? usual : loads.stream().map(BenchCommand::loadNamed).toList();
  }

  private static BenchLoad loadNamed(String word) {
    Map<String, BenchLoad> known = Maps.uniqueIndex(List.of(BenchLoad.values()), Words::of);
    BenchLoad load = known.get(Words.normalise(word));
    if (load == null) {
      throw new InputException("--loads: " + Words.unknown("load", word, known.keySet()));
    }
    return load;
  }

  private void measureRunningRouter() {
    List<BenchLoad> chosen = loadsOr(DEFAULT_LOADS);
    if (isGiven("--rounds") || chosen.stream().anyMatch(BenchLoad::needsOwnRouters)) {
      throw new InputException(
          "--rounds and the loads fragments, file, domain-* and paced need --compare");
    }
    note("warming up");
    measure(chosen.get(0).alwaysHits() ? BenchLoad.MISS : chosen.get(0));
    List<Exchanger.Result> results = new ArrayList<>();
    TextTable table = new TextTable("load", "exchanges/s", "hit ratio", "p50 us", "p99 us", "lost");
    for (BenchLoad load : chosen) {
      note("measuring " + Words.of(load));
      Exchanger.Result run = measure(load);
      results.add(run);
      table.add(run.load(), run.perSecond(), run.hitRatio(), run.p50Us(), run.p99Us(), run.lost());
    }
    print(results, table);
  }

  @CanIgnoreReturnValue
  private Exchanger.Result measure(BenchLoad load) {
    Target target = new Target("the router", List.of(), List.of(), List.of("127.0.0.1"), port, 0);
    String silence = "no Data came back from port " + port + "; give the router's with --port";
    try (Exchanger exchanger = new Exchanger(load, target, List.of(router))) {
      Exchanger.Result result = exchanger.run(Duration.ofNanos((long) (seconds * 1e9)));
      if (result.perSecond() == 0) {
        throw new FailureException(silence);
      }
      return result;
    } catch (PortUnreachableException e) {
      throw new FailureException(silence, e);
    } catch (IOException e) {
      throw router.unreachable(e);
    }
  }

  private void note(String text) {
    spec.commandLine().getErr().println(text);
  }

  private void print(List<?> results, TextTable table) {
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(new String(ReportJson.write(results), UTF_8));
    } else {
      table.print(out);
    }
  }
}
