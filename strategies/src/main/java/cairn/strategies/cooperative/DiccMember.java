package cairn.strategies.cooperative;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.StrategyContext;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import cairn.strategies.placement.Dicc;
import cairn.strategies.placement.Placement;
import cairn.strategies.placement.Problem;
import com.google.common.base.Suppliers;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A router's part in DICC: it keeps the prices, and solves its own knapsack at every step. */
final class DiccMember {
  private record Run(long number, Problem problem, Supplier<Dicc.Participant> participant) {}

  private final StrategyContext context;
  private final Domain domain;
  private @Nullable Run run;

  DiccMember(StrategyContext context, Domain domain) {
    this.context = context;
    this.domain = domain;
  }

  void start(int from, MessageReader in) {
    long number = in.number();
    int iterations = DiccStart.readIterations(in);
    Situation situation = DiccStart.readSituation(in, domain);
    Problem problem = situation.problem();
    run =
        new Run(
            number,
            problem,
            Suppliers.memoize(
                () -> new Dicc.Participant(problem, situation.switching(), iterations)));
    domain.send(from, choice(number, DiccRun.READY, new int[0]));
  }

  /** A run's steps never overlap: a router that is late with one is asked no more. */
  void step(int from, MessageReader in) {
    Run current = run;
    long number = in.number();
    int step = in.number(DiccRun.READY + 1, Integer.MAX_VALUE);
    if (current == null || current.number != number) {
      return;
    }
    Placement placement = DiccStart.readPlacement(in, current.problem);
    int self = domain.self();
    context.count("iterations", 1);
    context.offload(
        () -> choice(number, step, current.participant.get().choose(self, step - 1, placement)),
        answer -> domain.send(from, answer));
  }

  private static byte[] choice(long run, int step, int[] objects) {
    return new MessageWriter(Kind.DICC_CHOICE).number(run).number(step).rising(objects).toBytes();
  }
}
