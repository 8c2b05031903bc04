package cairn.strategies.coordination;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.network.Network;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Carries a message down a tree and gathers the answers on the way back, at the cost of one message
 * a link each way (the echo algorithm). A silent branch is left behind.
 */
public final class TreeWave {
  /** The name, signature and link headers of a message and of its acknowledgement. */
  static final int OVERHEAD_BYTES = 270;

  /** A round's wave is late if a level takes more than one part in this many of the round. */
  public static final int SLACKS_A_ROUND = 20;

  private static final int MAX_GATHERED_BYTES = 8 * Domain.MAX_MESSAGE_SIZE;
  private static final long LEAST_SLACK_MILLIS = 20;

  /** What is for, or from, one router. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Part(int router, byte[] bytes) {}

  /** The answers, and the bytes that the wave has cost over all links. */
  public record Echo(List<Part> answers, long cost) {}

  /** What each router does as a wave passes. It may call what it is given at once or later. */
  public interface Responder {
    /** Passes on what is for all, or something else in its place. Throws to refuse it. */
    void onArrival(byte[] forAll, byte[] own, Consumer<byte[]> passOn);

    /**
     * Whether to gather an answer from below, which may be to an earlier wave. Throws to refuse.
     */
    default boolean takes(Part answer, boolean isLate) {
      return true;
    }

    /** The answers are due, and the children have given theirs or been left behind. */
    void onDue(List<Part> gathered, Consumer<List<Part>> passUp);
  }

  /** A router waits {@code slack} beyond the due time for each level below it, and one more. */
  private record Timing(long dueMillis, long slackMillis, int levels) {}

  private final StrategyContext context;
  private final Domain domain;
  private final int channel;
  private final Supplier<Tree> trees;
  private final Responder responder;

  /** The children whose answers have not come, and this router until the due time. */
  private final Set<Integer> awaited = new HashSet<>();

  private List<Part> gathered = new ArrayList<>();
  private long gatheredBytes;
  private long cost;
  private int id;
  private @Nullable Consumer<Echo> then;

  /** The channel tells a strategy's waves apart. */
  public TreeWave(StrategyContext context, int channel, Supplier<Tree> trees, Responder responder) {
    this.context = context;
    this.domain = context.domain().orElseThrow();
    this.channel = channel;
    this.trees = trees;
    this.responder = responder;
  }

  /**
   * Starts a wave at the root, in place of any under way. With nothing for all, it goes only
   * towards the routers that have a part.
   */
  public void start(
      long dueMillis,
      long slackMillis,
      byte[] forAll,
      Map<Integer, byte[]> forSome,
      Consumer<Echo> echo) {
    Tree tree = trees.get();
    long slack = Math.max(slackMillis, LEAST_SLACK_MILLIS + 2 * tree.farthestMillis());
    List<Part> parts = new ArrayList<>();
    new TreeMap<>(forSome).forEach((router, bytes) -> parts.add(new Part(router, bytes)));
    int next = (id + 1 + context.random().nextInt(1 << 13)) % (1 << 14);
    arrive(next, new Timing(dueMillis, slack, tree.height()), forAll, parts, echo);
  }

  /** Takes the rest of a message, after its type and channel. */
  public void onMessage(MessageType type, int from, MessageReader in) {
    int wave = in.number(0, Integer.MAX_VALUE);
    if (type != MessageType.WAVE) {
      cost += in.number(0L, 1L << 48) + in.length() + OVERHEAD_BYTES;
      in.rest(this::readPart).forEach(answer -> gather(answer, wave != id));
      ifCurrent(wave, () -> hear(from));
      return;
    }
    Timing timing =
        new Timing(
            in.number(0L, RoundLength.MAX_MILLIS),
            in.number(0L, RoundLength.MAX_MILLIS),
            in.number(0, Network.MAX_ROUTERS));
    byte[] forAll = in.bytes();
    List<Part> parts = in.rest(this::readPart);
    if (from == trees.get().parentOf(domain.self())) {
      arrive(
          wave,
          timing,
          forAll,
          parts,
          echo -> send(from, start(MessageType.ECHO, wave).number(echo.cost), echo.answers));
    }
  }

  private void arrive(
      int wave, Timing timing, byte[] forAll, List<Part> parts, Consumer<Echo> echo) {
    Tree tree = trees.get();
    ListMultimap<Integer, Part> byBranch =
        Multimaps.index(parts, part -> tree.branchTo(part.router));
    List<Part> own = byBranch.get(domain.self());
    id = wave;
    then = null;
    responder.onArrival(
        forAll,
        own.isEmpty() ? new byte[0] : own.get(0).bytes,
        onward -> ifCurrent(wave, () -> passOn(timing, onward, byBranch, echo)));
  }

  private void passOn(
      Timing timing, byte[] forAll, ListMultimap<Integer, Part> byBranch, Consumer<Echo> echo) {
    int wave = id;
    then = echo;
    awaited.clear();
    awaited.add(domain.self());
    for (int child : trees.get().children()) {
      if (forAll.length > 0 || byBranch.containsKey(child)) {
        MessageWriter out = start(MessageType.WAVE, wave).number(timing.dueMillis);
        out.number(timing.slackMillis).number(Math.max(0, timing.levels - 1)).bytes(forAll);
        cost += send(child, out, byBranch.get(child)) + OVERHEAD_BYTES;
        awaited.add(child);
      }
    }
    Duration due = Duration.ofMillis(timing.dueMillis);
    context.after(due, () -> ifCurrent(wave, () -> hear(domain.self())));
    context.after(
        due.plusMillis((timing.levels + 1) * timing.slackMillis),
        () -> ifCurrent(wave, this::finish));
  }

  private void ifCurrent(int wave, Runnable task) {
    if (wave == id) {
      task.run();
    }
  }

  private void gather(Part answer, boolean isLate) {
    if (gatheredBytes > MAX_GATHERED_BYTES || gathered.size() > 4 * domain.network().size()) {
      context.count("reports-refused", 1);
    } else if (responder.takes(answer, isLate)) {
      gathered.add(answer);
      gatheredBytes += answer.bytes.length;
    }
  }

  private void hear(int router) {
    if (awaited.remove(router) && awaited.stream().noneMatch(domain::isLive)) {
      finish();
    }
  }

  private void finish() {
    Consumer<Echo> next = then;
    if (next != null) {
      List<Part> answers = gathered;
      long spent = cost;
      then = null;
      gathered = new ArrayList<>();
      gatheredBytes = 0;
      cost = 0;
      responder.onDue(answers, all -> next.accept(new Echo(all, spent)));
    }
  }

  private MessageWriter start(MessageType type, int wave) {
    return new MessageWriter(type).number(channel).number(wave);
  }

  @CanIgnoreReturnValue
  private int send(int to, MessageWriter start, List<Part> parts) {
    byte[] message = start.endWith(parts, (part, out) -> out.number(part.router).bytes(part.bytes));
    domain.send(to, message);
    return message.length;
  }

  private Part readPart(MessageReader in) {
    return new Part(in.number(0, domain.network().size() - 1), in.bytes());
  }
}
