package cairn.strategies.coordination;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.strategies.messages.MessageReader;
import com.google.common.math.LongMath;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The role that only the domain's coordinator plays. It starts each round, gathers the reports,
 * runs the {@link Planner} off the router's thread, and announces the new plan with the start of
 * the next round.
 */
final class Coordinator {
  /** The wait after a change in the domain, which lets the news reach all routers first. */
  private static final Duration SETTLING_TIME = Duration.ofMillis(200);

  private static final long QUESTION_SLACK_MILLIS = 1500;
  private static final long NANOS_PER_MILLI = 1_000_000;

  private final StrategyContext context;
  private final Domain domain;
  private final Supplier<Planner> newPlanner;
  private final TreeWave rounds;
  private final TreeWave questions;

  // These three belong to the planning thread while isPlanning is true.
  private final ControlBudget budget;
  private Network network;
  private Planner planner;

  private List<TreeWave.Part> reports = new ArrayList<>();
  private long cost;
  private Directory directory = Directory.EMPTY;
  private byte @Nullable [] directoryMessage;
  private boolean hasPlan;
  private long periodMillis;
  private long surge;
  private long dueAt;
  private long plannedAt;
  private List<Integer> shape = List.of();
  private boolean isRoundOpen;
  private boolean isPlanning;
  private boolean isSettling;
  private boolean isClosed;

  Coordinator(
      StrategyContext context,
      Domain domain,
      RoundLength length,
      Supplier<Planner> newPlanner,
      TreeWave rounds,
      TreeWave questions) {
    this.context = context;
    this.domain = domain;
    this.newPlanner = newPlanner;
    this.rounds = rounds;
    this.questions = questions;
    budget = new ControlBudget(length, domain.network().links().size());
    network = domain.network();
    planner = newPlanner.get();
    periodMillis = budget.periodMillis();
    plannedAt = context.now();
    dueAt = plannedAt + periodMillis * NANOS_PER_MILLI;
  }

  /**
   * Continues from an earlier coordinator's plan, unless this one has made or is making its own.
   */
  void inherit(Directory current) {
    if (!hasPlan && !isPlanning) {
      directory = current;
      directoryMessage = null;
      hasPlan = true;
    }
  }

  Directory directory() {
    return directory;
  }

  void close() {
    isClosed = true;
  }

  /** Announces the round again if its tree has changed. The round still ends at the same time. */
  void onDomainChange() {
    List<Integer> before = shape;
    shape = new Tree(domain, domain.self()).shape();
    if (!shape.equals(before)) {
      announceAfter(before.isEmpty() ? Duration.ZERO : SETTLING_TIME);
    }
  }

  void onJoin() {
    announceAfter(SETTLING_TIME);
  }

  void onSurge() {
    if (surge > 0 && isRoundOpen && !isPlanning) {
      surge = 0;
      dueAt = context.now();
      announceSamePlan();
    }
  }

  void sendDirectory(int router) {
    if (directoryMessage == null) {
      directoryMessage = Coordination.directoryMessage(directory);
    }
    cost +=
        (directoryMessage.length + 2L * TreeWave.OVERHEAD_BYTES)
            * Math.max(0, domain.paths().hops(domain.self(), router));
    domain.send(router, directoryMessage);
  }

  private void announceAfter(Duration delay) {
    if (!isSettling) {
      isSettling = true;
      context.after(
          delay,
          () -> {
            isSettling = false;
            announceSamePlan();
          });
    }
  }

  private void announceSamePlan() {
    announce(
        hasPlan ? RoundStart.Status.SAME_PLAN : RoundStart.Status.NO_PLAN,
        DirectoryChanges.none(directory),
        new Planner.Plan(directory));
  }

  private void announce(RoundStart.Status status, byte[] changes, Planner.Plan plan) {
    if (isClosed) {
      return;
    }
    if (!isRoundOpen && dueAt <= context.now()) {
      dueAt = Math.max(context.now(), dueAt + periodMillis * NANOS_PER_MILLI);
    }
    isRoundOpen = true;
    long dueMillis =
        LongMath.divide(Math.max(0, dueAt - context.now()), NANOS_PER_MILLI, RoundingMode.CEILING);
    byte[] forAll = new RoundStart(status, periodMillis, surge, changes, plan.forAll()).toBytes();
    long slack = periodMillis / TreeWave.SLACKS_PER_ROUND;
    rounds.start(dueMillis, slack, forAll, plan.forSome(), this::endRound);
  }

  private void endRound(TreeWave.Echo echo) {
    if (isClosed) {
      return;
    }
    isRoundOpen = false;
    cost += echo.cost();
    if (reports.size() < 16 * domain.network().size()) {
      reports.addAll(echo.answers());
    } else {
      context.count("reports-refused", echo.answers().size());
    }
    if (!isPlanning) {
      plan();
    }
    // If the planner is slow or has failed, the next round starts anyway, so the plan does not
    // expire.
    long ended = dueAt;
    context.after(
        Duration.ofMillis(Math.max(1000, periodMillis)),
        () -> {
          if (!isRoundOpen && dueAt == ended) {
            announceSamePlan();
          }
        });
  }

  private void plan() {
    BitSet live = new BitSet();
    IntStream.range(0, domain.network().size()).filter(domain::isLive).forEach(live::set);
    double seconds = Math.max(1e-3, (context.now() - plannedAt) / 1e9);
    List<Network.Origin> origins = domain.origins();
    ShortestPaths paths = domain.paths();
    Directory current = directory;
    List<TreeWave.Part> parts = reports;
    long spent = cost;
    reports = new ArrayList<>();
    cost = 0;
    plannedAt = context.now();
    isPlanning = true;
    offload(
        () -> {
          network = network.withOrigins(origins);
          List<Report> read =
              RequestCounts.readAll(
                      parts.stream().filter(part -> live.get(part.router())), network, paths)
                  .stream()
                  .filter(report -> passes(() -> planner.checkNote(report.note())))
                  .toList();
          budget.endRound(seconds, spent, read);
          Planner.Round round =
              new Planner.Round(network, paths, live, seconds, read, current, budget.credit());
          return afterRefusing(parts.size() - read.size(), prepare(planner.plan(round), current));
        });
  }

  private static boolean passes(Runnable check) {
    return MessageReader.unlessMalformed(
            () -> {
              check.run();
              return check;
            })
        .isPresent();
  }

  private Runnable afterRefusing(int refused, Runnable next) {
    return () -> {
      context.count("reports-refused", refused);
      next.run();
    };
  }

  /**
   * Encodes the planner's step off the router's thread, and returns what is to run on that thread.
   */
  private Runnable prepare(Planner.Step step, Directory current) {
    if (step instanceof Planner.Exchange exchange) {
      return () -> ask(exchange);
    }
    Planner.Plan plan = (Planner.Plan) step;
    budget.startRound(planner.requestsWanted());
    byte[] changes = DirectoryChanges.between(current, plan.directory());
    boolean isSame = Arrays.equals(changes, DirectoryChanges.none(current));
    return () -> {
      isPlanning = false;
      hasPlan = true;
      directoryMessage = isSame ? directoryMessage : null;
      directory = isSame ? current : plan.directory();
      periodMillis = budget.periodMillis();
      surge = budget.surge();
      announce(RoundStart.Status.NEW_PLAN, changes, plan);
    };
  }

  private void ask(Planner.Exchange exchange) {
    if (isClosed) {
      return;
    }
    Directory current = directory;
    questions.start(
        0,
        QUESTION_SLACK_MILLIS + 40 * new Tree(domain, domain.self()).farthestMillis(),
        new byte[0],
        exchange.questions(),
        echo -> {
          cost += echo.cost();
          offload(() -> continueExchange(exchange, echo.answers(), current));
        });
  }

  private Runnable continueExchange(
      Planner.Exchange exchange, List<TreeWave.Part> parts, Directory current) {
    Map<Integer, byte[]> answers = new TreeMap<>();
    parts.stream()
        .filter(part -> exchange.questions().containsKey(part.router()))
        .filter(part -> passes(() -> exchange.check().accept(part.router(), part.bytes())))
        .forEach(part -> answers.put(part.router(), part.bytes()));
    return afterRefusing(
        parts.size() - answers.size(), prepare(exchange.then().apply(answers), current));
  }

  private void offload(Supplier<Runnable> work) {
    context.offload(
        work,
        Runnable::run,
        () -> {
          isPlanning = false;
          planner = newPlanner.get();
        });
  }
}
