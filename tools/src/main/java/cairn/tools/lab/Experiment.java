package cairn.tools.lab;

import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.tools.console.ProgressBar;
import cairn.tools.lab.report.Layout;
import cairn.tools.lab.report.Results;
import cairn.tools.lab.report.RunKey;
import cairn.tools.lab.report.RunResult;
import cairn.tools.lab.report.ScenarioSummary;
import cairn.tools.lab.report.Tally;
import cairn.tools.lab.scenario.ComparedStrategy;
import cairn.tools.lab.scenario.Scenario;
import cairn.tools.lab.scenario.Variant;
import cairn.tools.lab.scenario.Workload;
import com.google.common.util.concurrent.AtomicDouble;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** All the runs of a scenario that one command makes, several at a time. */
final class Experiment {
  private static final int MAX_RUNS = 100_000;

  private record Job(RunKey key, int variantIndex, Variant variant, ComparedStrategy compared) {}

  private final ScenarioSummary summary;
  private final Testbed.Kind kind;
  private final UncachedBaseline baseline;
  private final BiFunction<Variant, ComparedStrategy, Testbed> testbeds;
  private final Results.@Nullable Shard shard;
  private final List<Job> jobs = new ArrayList<>();
  private final AtomicDouble shareDone = new AtomicDouble();
  private final AtomicInteger runsDone = new AtomicInteger();

  Experiment(
      Scenario scenario,
      Function<Variant, List<ComparedStrategy>> strategies,
      Testbed.Kind kind,
      BiFunction<Variant, ComparedStrategy, Testbed> testbeds,
      UncachedBaseline baseline,
      Results.@Nullable Shard shard) {
    this.baseline = baseline;

    this.summary = ScenarioSummary.of(scenario);
    this.kind = kind;
    this.testbeds = testbeds;
    int runs = scenario.variants().size() * strategies.apply(scenario.variants().get(0)).size();
    if (runs > MAX_RUNS) {
      throw new InputException(
          scenario.file(),
          "the sweep makes "
              + runs
              + " runs, over the limit of "
              + MAX_RUNS
              + "; list fewer values");
    }
    List<List<ComparedStrategy>> byVariant = scenario.variants().stream().map(strategies).toList();
    // Runs are dealt to the shards one strategy after another, so that no shard gets all the runs
    // of a slow strategy.
    for (int run = 0; run < runs; run++) {
      int variant = run % scenario.variants().size();
      ComparedStrategy compared = byVariant.get(variant).get(run / scenario.variants().size());
      if (shard == null || run % shard.count() == shard.number() - 1) {
        jobs.add(
            new Job(
                RunKey.of(scenario, variant, compared),
                variant,
                scenario.variants().get(variant),
                compared));
      }
    }
    jobs.sort(Comparator.comparingInt(job -> job.key.index()));
    this.shard = shard;
  }

  Results run(int threads, ProgressBar progress) throws InterruptedException {
    ExecutorService pool =
        Executors.newFixedThreadPool(
            threads, new ThreadFactoryBuilder().setDaemon(true).setNameFormat("lab-%d").build());
    CompletionService<RunResult> finished = new ExecutorCompletionService<>(pool);
    try {
      List<Future<RunResult>> futures =
          jobs.stream().map(job -> finished.submit(() -> run(job, progress))).toList();
      List<RunResult> runs = new ArrayList<>();
      while (runs.size() < futures.size()) {
        runs.add(finished.take().get());
      }
      runs.sort(Comparator.comparingInt(RunResult::index));
      return Results.ofRuns(Words.of(kind), summary, runs, shard);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof OutOfMemoryError) {
        throw new FailureException(
            "the lab ran out of memory; lower --jobs, the caches or the payload, or give Java more, as in JAVA_OPTS=-Xmx8g",
            e);
      }
      throw e.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(e.getCause());
    } finally {
      pool.shutdownNow();
    }
  }

  private RunResult run(Job job, ProgressBar progress) {
    Workload workload = job.variant.workload();
    double total = (double) jobs.size() * (workload.warmup() + workload.requests());
    try (FutureRequests future = ReferenceStrategies.futureOf(job.variant, job.compared);
        Testbed testbed =
            testbeds.apply(job.variant, ReferenceStrategies.bind(job.compared, future))) {
      Tally tally =
          new Run(job.variant, testbed, future)
              .measure(
                  sent -> {
                    if (Thread.currentThread().isInterrupted()) {
                      throw new CancellationException("another run failed");
                    }
                    progress.update(
                        shareDone.addAndGet(sent / total),
                        () -> runsDone.get() + " of " + jobs.size() + " runs done");
                  });
      baseline.correct(tally, job.variantIndex, job.compared, kind);
      runsDone.incrementAndGet();
      return RunResult.of(
          job.key, tally, summary, Layout.of(job.variant), job.compared.isCurrent());
    }
  }
}
