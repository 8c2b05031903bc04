package cairn.tools.lab.report;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Joins shards, hosts' parts and whole results of one scenario. */
public final class Merger {
  private final Map<Path, Results> files = new LinkedHashMap<>();
  private final Map<Integer, RunResult> runs = new TreeMap<>();
  private final Map<Integer, Path> sources = new HashMap<>();
  private final Consumer<String> missing;

  private Merger(Consumer<String> missing) {
    this.missing = missing;
  }

  /** Merges the files, and describes each incomplete set of parts to {@code missing}. */
  public static Results merge(List<Path> paths, Consumer<String> missing) {
    Merger merger = new Merger(missing);
    paths.forEach(merger::read);
    merger.checkShards();
    merger.joinHosts();
    Results first = merger.files.values().iterator().next();
    return new Results(
        Results.FORMAT,
        first.version(),
        first.engine(),
        List.copyOf(merger.runs.values()),
        null,
        null,
        first.scenario());
  }

  private void read(Path path) {
    Results results = ResultJson.read(path);
    files.entrySet().stream()
        .findFirst()
        .ifPresent(
            first -> {
              if (!first.getValue().scenario().digest().equals(results.scenario().digest())) {
                throw differs(path, "scenario or network", first.getKey());
              }
              if (!first.getValue().engine().equals(results.engine())) {
                throw differs(path, "engine", first.getKey());
              }
              if (!first.getValue().version().equals(results.version())) {
                throw differs(path, "release of Cairn", first.getKey());
              }
            });
    files.put(path, results);
    results.runs().forEach(run -> add(run, path));
  }

  private static InputException differs(Path path, String what, Path first) {
    return new InputException(
        path,
        "it comes from another "
            + what
            + " than "
            + first
            + "; merge only parts of one experiment");
  }

  private void add(RunResult run, Path path) {
    Path earlier = sources.put(run.index(), path);
    if (earlier != null) {
      throw repeated(path, "a run of " + Words.quote(run.label()), earlier);
    }
    runs.put(run.index(), run);
  }

  private static InputException repeated(Path path, String what, Path earlier) {
    return new InputException(path, what + " is also in " + earlier + "; name each part once");
  }

  private void checkShards() {
    List<Results.Shard> shards =
        files.values().stream().flatMap(results -> Stream.ofNullable(results.shard())).toList();
    StrategySummary.groups(shards, shard -> List.of(shard.count(), shard.labels()))
        .forEach(
            set -> {
              int count = set.get(0).count();
              Set<Integer> present =
                  set.stream().map(Results.Shard::number).collect(Collectors.toSet());
              reportMissing(
                  "shards",
                  IntStream.rangeClosed(1, count)
                      .filter(number -> !present.contains(number))
                      .mapToObj(number -> number + "/" + count));
            });
  }

  private void joinHosts() {
    List<Path> parts =
        files.keySet().stream()
            .filter(path -> requireNonNull(files.get(path)).host() != null)
            .toList();
    StrategySummary.groups(parts, path -> hostOf(path).run().index())
        .forEach(
            set -> {
              Map<String, Path> byRouter = new HashMap<>();
              Tally sum = new Tally();
              for (Path path : set) {
                Path earlier = byRouter.put(hostOf(path).router(), path);
                if (earlier != null) {
                  throw repeated(
                      path, "the part of " + Words.quote(hostOf(path).router()), earlier);
                }
                sum.add(hostOf(path).tally());
              }
              Results.HostPart first = hostOf(set.get(0));
              sum.reconcile();
              reportMissing(
                  "hosts' parts of " + Words.quote(first.run().label()),
                  first.routers().stream().filter(router -> !byRouter.containsKey(router)));
              ScenarioSummary scenario = requireNonNull(files.get(set.get(0))).scenario();
              add(RunResult.of(first.run(), sum, scenario, scenario.layout()), set.get(0));
            });
  }

  private Results.HostPart hostOf(Path path) {
    return requireNonNull(requireNonNull(files.get(path)).host());
  }

  private void reportMissing(String what, Stream<String> names) {
    List<String> some = names.limit(21).toList();
    if (!some.isEmpty()) {
      missing.accept(
          "these "
              + what
              + " are missing: "
              + String.join(", ", some)
              + (some.size() > 20 ? " and perhaps more" : ""));
    }
  }
}
