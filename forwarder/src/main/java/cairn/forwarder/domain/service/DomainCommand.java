package cairn.forwarder.domain.service;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import com.google.common.collect.ImmutableMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * One command, at the router that took it. It repeats its order to each router until that router
 * has finished or counts as silent.
 *
 * <p>A purge has two rounds. In the first, a router that has erased can still fetch a copy from one
 * that has not. The second begins when all have erased, and removes such copies.
 */
public final class DomainCommand {
  private static final long MILLISECOND = 1_000_000;
  private static final long FIRST_PAUSE_NANOS = 5 * MILLISECOND;
  private static final long MAX_PAUSE_NANOS = 200 * MILLISECOND;
  private static final long RESEND_NANOS = 500 * MILLISECOND;

  /** A router counts as silent after this long, or after the second time if no path leads to it. */
  private static final long SILENCE_NANOS = 5000 * MILLISECOND;

  private static final long UNREACHABLE_NANOS = 1000 * MILLISECOND;

  /** The first orders are spread out, so that a large domain does not answer in one burst. */
  private static final long STAGGER_NANOS = 50_000;

  /** Carries orders to routers, which are known by name. */
  interface Courier {
    /** Calls {@code then} later, or never. Returns false if no path leads to the router. */
    boolean send(String router, Order order, Consumer<Progress> then);
  }

  private final Scheduler clock;
  private final Courier courier;
  private final Map<String, Progress> progress = new LinkedHashMap<>();
  private final CompletableFuture<Boolean> finished = new CompletableFuture<>();
  private final Order order;
  private final BooleanSupplier isAwaited;
  private boolean needsSecondRound;
  private int working;

  DomainCommand(
      Scheduler clock,
      Courier courier,
      Order order,
      List<String> routers,
      BooleanSupplier isAwaited) {
    this.isAwaited = isAwaited;
    this.clock = clock;
    this.courier = courier;
    this.order = order;
    needsSecondRound = order.kind() == Order.Kind.PURGE;
    startRound(order, routers);
  }

  public long id() {
    return order.id();
  }

  /**
   * Ends the command if its operator has gone, and says so. A purge or survey first runs to its
   * end.
   */
  boolean endIfUnwanted() {
    boolean isUnwanted =
        !isAwaited.getAsBoolean()
            && (finished.isDone()
                || !EnumSet.of(Order.Kind.PURGE, Order.Kind.SURVEY).contains(order.kind()));
    if (isUnwanted) {
      abandon();
    }
    return isUnwanted;
  }

  /** The latest progress of each router, in the order in which they were given. */
  public Map<String, Progress> progress() {
    return ImmutableMap.copyOf(progress);
  }

  /** Completes when no router is working any more. Any thread may wait for it. */
  public CompletableFuture<Boolean> finished() {
    return finished;
  }

  /** Stops repeating the order, so that the routers give up their work. */
  void abandon() {
    finished.complete(false);
  }

  private void startRound(Order round, List<String> routers) {
    working = routers.size();
    for (int i = 0; i < routers.size(); i++) {
      Target target = new Target(routers.get(i), round);
      target.asking.ringBy(clock.now() + i * STAGGER_NANOS);
    }
  }

  private void onTargetFinished() {
    if (--working > 0) {
      return;
    }
    List<String> again =
        progress.keySet().stream()
            .filter(router -> requireNonNull(progress.get(router)).state() == Progress.State.DONE)
            .toList();
    if (needsSecondRound && !again.isEmpty()) {
      needsSecondRound = false;
      startRound(new Order(order.id() + 1, order.kind(), order.name(), order.number()), again);
    } else {
      finished.complete(true);
    }
  }

  /** The exchange with one router in one round. */
  private final class Target {
    final Alarm asking = new Alarm(clock, this::ask);
    private final String router;
    private final Order round;
    private final long packetsBefore;
    private long lastHeard = clock.now();
    private long pause = FIRST_PAUSE_NANOS;
    private boolean isFinished;

    Target(String router, Order round) {
      this.router = router;
      this.round = round;
      Progress before = progress.get(router);
      packetsBefore = before == null ? 0 : before.get(Measure.PACKETS);
      record(Progress.of(Progress.State.WORKING, Map.of(), ""));
    }

    private void ask() {
      if (finished.isDone()) {
        return;
      }
      long silence = clock.now() - lastHeard;
      if (silence >= SILENCE_NANOS) {
        record(Progress.of(Progress.State.SILENT, Map.of(), "it does not answer"));
      } else if (courier.send(router, round, this::onReply)) {
        asking.ringBy(clock.now() + RESEND_NANOS);
      } else if (silence >= UNREACHABLE_NANOS || round.kind() == Order.Kind.SURVEY) {
        record(Progress.of(Progress.State.SILENT, Map.of(), "it is down or cut off"));
      } else {
        asking.ringBy(clock.now() + MAX_PAUSE_NANOS);
      }
    }

    private void onReply(Progress reply) {
      if (!isFinished) {
        lastHeard = clock.now();
        asking.ringBy(clock.now() + pause);
        pause = Math.min(2 * pause, MAX_PAUSE_NANOS);
        record(reply);
      }
    }

    private void record(Progress latest) {
      Map<Measure, Long> figures = new HashMap<>(latest.figures());
      if (packetsBefore > 0) {
        figures.merge(Measure.PACKETS, packetsBefore, Long::sum);
      }
      progress.put(router, new Progress(latest.state(), figures, latest.note(), latest.dataSent()));
      if (latest.state() != Progress.State.WORKING) {
        isFinished = true;
        asking.cancel();
        onTargetFinished();
      }
    }
  }
}
