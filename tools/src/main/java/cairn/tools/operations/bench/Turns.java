package cairn.tools.operations.bench;

import cairn.forwarder.daemon.status.ReportJson;
import cairn.forwarder.util.input.FailureException;
import cairn.tools.operations.daemon.RouterOptions;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The main class of the process that generates the load for a {@link Comparison}, inside its
 * namespaces. It reads a {@link Job} from one file, measures each target in turn, and writes their
 * {@link Figures} to another file.
 */
public final class Turns {
  /**
   * What to measure. After a warm-up, each target gets {@code rounds} turns of {@code seconds}
   * each.
   */
  record Job(BenchLoad load, double seconds, int rounds, List<Target> targets) {}

  /**
   * A Java router warms up until it has used this many turns' worth of processor time. Elapsed time
   * would be too short for the compiler on a busy machine.
   */
  private static final int JAVA_WARM_UP_TURNS = 4;

  /** A warm-up may go unanswered for this long, while a domain brings up its links and routes. */
  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(30);

  private final Job job;
  private final Duration length;

  private Turns(Job job) {
    this.job = job;
    this.length = Duration.ofNanos((long) (job.seconds * 1e9));
  }

  public static void main(String[] arguments) {
    try {
      Job job = ReportJson.read(Files.readAllBytes(Path.of(arguments[0])), Job.class);
      Files.write(Path.of(arguments[1]), ReportJson.write(new Turns(job).measure()));
    } catch (IOException | FailureException e) {
      System.err.println(Objects.requireNonNullElse(e.getMessage(), e.toString()));
      System.exit(1);
    }
  }

  /** Measures every target. Nothing is closed, because the sandbox ends with this process. */
  private List<Figures> measure() throws IOException {
    return job.load == BenchLoad.PACED ? oneAfterAnother(slowestTopRate() / 2.0) : interleaved();
  }

  /** Alternates between the targets, so that changes in the machine's speed affect all alike. */
  private List<Figures> interleaved() throws IOException {
    Map<Target, Exchanger> exchangers = new LinkedHashMap<>();
    ListMultimap<Target, Figures> turns = ArrayListMultimap.create();
    for (Target target : job.targets) {
      Exchanger exchanger = exchanger(job.load, target);
      exchangers.put(target, exchanger);
      warmUp(exchanger, target);
    }
    for (int round = 0; round < job.rounds; round++) {
      for (Map.Entry<Target, Exchanger> each : exchangers.entrySet()) {
        turns.put(each.getKey(), turn(each.getValue(), each.getKey(), 0));
      }
    }
    return job.targets.stream().map(target -> Figures.medianOf(turns.get(target))).toList();
  }

  /**
   * Gives each target all its turns in a row. If they alternated, the planning that one router's
   * turn causes would delay the next router's packets.
   */
  private List<Figures> oneAfterAnother(double rate) throws IOException {
    List<Figures> medians = new ArrayList<>();
    for (Target target : job.targets) {
      Exchanger exchanger = exchanger(job.load, target);
      exchanger.runAt(rate, length.multipliedBy(JAVA_WARM_UP_TURNS));
      List<Figures> turns = new ArrayList<>();
      while (turns.size() < job.rounds) {
        turns.add(turn(exchanger, target, rate));
      }
      medians.add(Figures.medianOf(turns));
    }
    return medians;
  }

  private Figures turn(Exchanger exchanger, Target target, double rate) throws IOException {
    long before = target.processorNanos();
    Exchanger.Result turn = run(exchanger, target, rate);
    double busyShare = (double) (target.processorNanos() - before) / length.toNanos();
    return Figures.of(job.load, target, turn, busyShare);
  }

  private long slowestTopRate() throws IOException {
    long slowest = Long.MAX_VALUE;
    for (Target target : job.targets) {
      try (Exchanger exchanger = exchanger(BenchLoad.MISS, target)) {
        warmUp(exchanger, target);
        slowest = Math.min(slowest, run(exchanger, target, 0).perSecond());
      }
    }
    return slowest;
  }

  private void warmUp(Exchanger exchanger, Target target) throws IOException {
    boolean isJava = Contender.isCairn(target.label());
    long due = isJava ? JAVA_WARM_UP_TURNS * length.toNanos() * target.pids().size() : 0;
    long before = target.processorNanos();
    Instant lastAnswer = Instant.now();
    boolean isAnswered = false;
    while (!isAnswered || target.processorNanos() - before < due) {
      isAnswered = exchanger.run(length).perSecond() > 0;
      if (isAnswered) {
        lastAnswer = Instant.now();
      } else if (Instant.now().isAfter(lastAnswer.plus(LONGEST_SILENCE))) {
        throw silenceOf(target);
      }
    }
  }

  private static FailureException silenceOf(Target target) {
    return new FailureException("no Data came back from " + target.label());
  }

  private static Exchanger exchanger(BenchLoad load, Target target) throws IOException {
    return new Exchanger(load, target, target.routers().stream().map(RouterOptions::of).toList());
  }

  /** Runs one turn at that rate, or as fast as possible if the rate is 0. */
  private Exchanger.Result run(Exchanger exchanger, Target target, double rate) throws IOException {
    Exchanger.Result result = rate == 0 ? exchanger.run(length) : exchanger.runAt(rate, length);
    if (result.perSecond() == 0) {
      throw silenceOf(target);
    }
    return result;
  }
}
