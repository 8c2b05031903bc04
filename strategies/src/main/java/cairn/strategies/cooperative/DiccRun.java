package cairn.strategies.cooperative;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.StrategyContext;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import cairn.strategies.placement.Dicc;
import cairn.strategies.placement.Placement;
import cairn.strategies.placement.Problem;
import com.google.common.primitives.Ints;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Keeps the routers of one DICC run in step, and passes each step's choices on to the next. A
 * router that misses a step keeps its last choice and is not asked again in this run.
 */
final class DiccRun {
  /** The step number of the answer to the start; the series' own are sent as one more. */
  static final int READY = 0;

  private final StrategyContext context;
  private final Domain domain;
  private final long run;
  private final Problem problem;
  private final Dicc series;
  private final Consumer<Placement> then;
  private final Set<Integer> answering;
  private Gathering<int[]> gathering;
  private int step = READY;
  private boolean cancelled;

  DiccRun(StrategyContext context, Domain domain, DiccStart start, Consumer<Placement> then) {
    this.context = context;
    this.domain = domain;
    this.then = then;
    run = start.run();
    problem = start.situation().problem();
    series = new Dicc(problem, start.situation().switching(), start.iterations());
    answering = new TreeSet<>(Ints.asList(problem.caches()));
    gathering =
        new Gathering<>(
            context,
            domain,
            answering,
            start.message(),
            ready -> {
              answering.retainAll(ready.keySet());
              ask();
            });
  }

  /** Takes the rest of a choice for this run. */
  void hear(int from, MessageReader in) {
    long answered = in.number();
    int[] objects = in.rising(problem.demand().objects());
    in.end();
    long size = IntStream.of(objects).mapToLong(problem.demand()::size).sum();
    checkArgument(size <= problem.room(from), "a choice is larger than its router's room");
    if (answered == step) {
      gathering.hear(from, objects);
    }
  }

  void cancel() {
    cancelled = true;
    gathering.cancel();
  }

  private void ask() {
    if (cancelled) {
      return;
    }
    if (series.isDone()) {
      then.accept(series.placement());
      return;
    }
    step = series.step() + 1;
    List<Integer> asked =
        IntStream.of(series.choosers()).boxed().filter(answering::contains).toList();
    MessageWriter out = new MessageWriter(Kind.DICC_STEP).number(run).number(step);
    byte[] question = DiccStart.writePlacement(series.placement(), out).toBytes();
    gathering =
        new Gathering<>(context, domain, asked, question, choices -> advance(asked, choices));
  }

  private void advance(List<Integer> asked, Map<Integer, int[]> choices) {
    answering.removeIf(router -> asked.contains(router) && !choices.containsKey(router));
    context.offload(
        () -> {
          Placement last = series.placement();
          series.advance(Placement.of(last.routers(), at -> choices.getOrDefault(at, last.at(at))));
          return series;
        },
        advanced -> ask());
  }
}
