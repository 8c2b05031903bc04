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
 * Carries a message down a {@link Tree} and gathers the routers' answers on the way back, at a cost
 * of one message on each link in each direction. This is known as the echo algorithm. A branch that
 * stays silent past its deadline is not waited for.
 */
public final class TreeWave {
  /**
   * The bytes that a message and its acknowledgement cost in names, signatures and link headers.
   */
  static final int OVERHEAD_BYTES = 270;

  /** A round's length divided by this is the time that each level of the tree may take. */
  public static final int SLACKS_PER_ROUND = 20;

  private static final int MAX_GATHERED_BYTES = 8 * Domain.MAX_MESSAGE_SIZE;
  private static final long MIN_SLACK_MILLIS = 20;

  /** The bytes that are meant for one router, or that come from one. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Part(int router, byte[] bytes) {}

  /** The result of a wave: the answers, and the bytes that it cost over all links. */
  public record Echo(List<Part> answers, long cost) {}

  /** What each router does as a wave passes. It may call the callbacks at once or later. */
  public interface Responder {
    /**
     * Called when the wave arrives. Give {@code passOn} what the children are to get, which is
     * usually {@code forAll}. Throw to refuse the wave.
     */
    void onArrival(byte[] forAll, byte[] own, Consumer<byte[]> passOn);

    /**
     * Returns whether to gather an answer from below. A late one answers an earlier wave. Throw to
     * refuse a malformed answer.
     */
    default boolean takes(Part answer, boolean isLate) {
      return true;
    }

    /** Called when the answers are due and every child has answered or missed its deadline. */
    void onDue(List<Part> gathered, Consumer<List<Part>> passUp);
  }

  /**
   * A wave's deadline. A router waits beyond the due time by one slack for each level below it, and
   * one more.
   */
  private record Timing(long dueMillis, long slackMillis, int levels) {}

  private final StrategyContext context;
  private final Domain domain;
  private final int channel;
  private final Supplier<Tree> trees;
  private final Responder responder;

  /** The children that have not answered yet. It also holds this router until the due time. */
  private final Set<Integer> awaited = new HashSet<>();

  private List<Part> gathered = new ArrayList<>();
  private long gatheredBytes;
  private long cost;
  private int id;
  private @Nullable Consumer<Echo> then;

  /** A strategy with several kinds of wave gives each its own channel number. */
  public TreeWave(StrategyContext context, int channel, Supplier<Tree> trees, Responder responder) {
    this.context = context;
    this.domain = context.domain().orElseThrow();
    this.channel = channel;
    this.trees = trees;
    this.responder = responder;
  }

  /**
   * Starts a wave from the root, which replaces any wave under way. If {@code forAll} is empty, the
   * wave goes only towards the routers in {@code forSome}.
   */
  public void start(
      long dueMillis,
      long slackMillis,
      byte[] forAll,
      Map<Integer, byte[]> forSome,
      Consumer<Echo> echo) {
    Tree tree = trees.get();
    long slack = Math.max(slackMillis, MIN_SLACK_MILLIS + 2 * tree.farthestMillis());
    List<Part> parts = new ArrayList<>();
    new TreeMap<>(forSome).forEach((router, bytes) -> parts.add(new Part(router, bytes)));
    int next = (id + 1 + context.random().nextInt(1 << 13)) % (1 << 14);
    arrive(next, new Timing(dueMillis, slack, tree.height()), forAll, parts, echo);
  }

  /** Handles a wave or an echo whose type and channel have already been read. */
  public void onMessage(MessageType type, int from, MessageReader in) {
    int wave = in.number(0, Integer.MAX_VALUE);
    if (type != MessageType.WAVE) {
      cost += in.number(0L, 1L << 48) + in.length() + OVERHEAD_BYTES;
      in.rest(this::readPart).forEach(answer -> gather(answer, wave != id));
      ifCurrent(wave, () -> onAnswered(from));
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
    context.after(due, () -> ifCurrent(wave, () -> onAnswered(domain.self())));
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

  private void onAnswered(int router) {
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
