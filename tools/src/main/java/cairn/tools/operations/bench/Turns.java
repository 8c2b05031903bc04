package cairn.tools.operations.bench;

import cairn.forwarder.daemon.status.ReportJson;
import cairn.forwarder.util.input.FailureException;
import cairn.tools.operations.daemon.RouterOptions;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The process that puts one load on each target in turn, from within their sandbox. It reads a
 * {@link Job} from one file, and writes each target's {@link Figures} to another.
 */
public final class Turns {
  /** Each target has that many rounds of one turn, after a warm-up. */
  record Job(BenchLoad load, double seconds, int rounds, List<Target> targets) {}

  /** In turns, of each process's own processor time: a busy machine takes longer to compile. */
  private static final int JAVA_WARM_UP = 4;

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

  /** The sandbox ends with this process, so nothing need be closed. */
  private List<Figures> measure() throws IOException {
    return job.load == BenchLoad.PACED ? oneAfterAnother(slowestTopRate() / 2.0) : interleaved();
  }

  /** The machine's speed drifts, and so all meet the same drift. */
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

  /** Interleaved, the planning that a turn causes would delay the next router's packets instead. */
  private List<Figures> oneAfterAnother(double rate) throws IOException {
    List<Figures> medians = new ArrayList<>();
    for (Target target : job.targets) {
      Exchanger exchanger = exchanger(job.load, target);
      exchanger.runAt(rate, length.multipliedBy(JAVA_WARM_UP));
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
    boolean isJava = !Set.of(Contender.NFD, Contender.RELAY).contains(target.label());
    long due = isJava ? JAVA_WARM_UP * length.toNanos() * target.pids().size() : 0;
    long before = target.processorNanos();
    do {
      run(exchanger, target, 0);
    } while (target.processorNanos() - before < due);
  }

  private static Exchanger exchanger(BenchLoad load, Target target) throws IOException {
    return new Exchanger(load, target, target.routers().stream().map(RouterOptions::of).toList());
  }

  /** A rate of 0 is as fast as the target answers. */
  @CanIgnoreReturnValue
  private Exchanger.Result run(Exchanger exchanger, Target target, double rate) throws IOException {
    Exchanger.Result result = rate == 0 ? exchanger.run(length) : exchanger.runAt(rate, length);
    if (result.perSecond() == 0) {
      throw new FailureException("no Data came back from " + target.label());
    }
    return result;
  }
}
