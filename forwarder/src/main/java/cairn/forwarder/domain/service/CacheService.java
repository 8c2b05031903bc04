package cairn.forwarder.domain.service;

import cairn.forwarder.core.pipeline.Forwarder;
import cairn.forwarder.core.pipeline.ForwarderContext;
import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.domain.DomainAgent;
import cairn.forwarder.domain.hello.LinkStatus;
import cairn.forwarder.domain.messaging.ControlChannel;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import com.google.common.collect.ImmutableMap;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A router's cache service. It starts the commands that an operator gives at this router, and
 * carries out the orders of the commands that are given at any router, including this one.
 */
public final class CacheService {
  /** The name under which a router outside any domain appears. */
  public static final String LONE_ROUTER = "local";

  /** The rate of a warm that names none, in bits a second. */
  public static final long DEFAULT_RATE = 100_000_000;

  /** The most commands that run at a router, and the most warms and locates that it works on. */
  private static final int MAX_COMMANDS = 64;

  private static final int MAX_WARMS = 16;
  private static final int MAX_LOCATES = 2;

  /** The most orders that a router remembers, so that it does not obey a repeated one again. */
  private static final int MAX_ORDERS = 4096;

  /** An order that has not been repeated for this long is given up. */
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(10);

  private static final long SWEEP_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Scheduler clock;
  private final ContentStore store;
  private final Counters counters;
  private final RandomGenerator random;
  private final WarmClient client;
  private final PinTable pins;
  private final PinRepair repair;
  private final StateSaver saver;
  private final Purges purges;
  private final Alarm sweeping;
  private final Map<Long, DomainCommand> commands = new HashMap<>();
  private final Map<Long, Obeyed> orders = new HashMap<>();
  private @Nullable DomainAgent agent;
  private boolean hasState;
  private Consumer<StoreCommand> listener = command -> {};

  /** The work for an order, and when the order was last repeated. */
  private record Obeyed(Work work, long askedAt) {}

  public CacheService(Forwarder forwarder, RandomGenerator random) {
    ForwarderContext context = forwarder.context();
    this.clock = context.clock();
    this.store = context.store();
    this.counters = context.counters();
    this.random = random;
    client = new WarmClient(forwarder, random);
    pins = new PinTable(clock, store);
    repair = new PinRepair(clock, store, pins, client);
    saver = new StateSaver(clock, this::state);
    purges = new Purges(context, newId(), saver, this::onPurged, this::report);
    sweeping = new Alarm(clock, this::sweep);
  }

  /** Follows the router into a domain, or out of one. Call it before the agent's first hello. */
  public void setAgent(@Nullable DomainAgent next) {
    agent = next;
    purges.setAgent(next);
    if (next != null) {
      next.channel()
          .listen(ControlChannel.Port.ORDER, (from, order) -> obey(Order.decode(order)).encode());
    }
  }

  /** Tells the listener of the present pins, and then of each command that changes the store. */
  public void setListener(Consumer<StoreCommand> value) {
    listener = value;
    for (Pin pin : state().pins()) {
      report(
          new StoreCommand(StoreCommand.Kind.PIN, clock.wallMillis(), pin.first(), pin.packets()));
    }
  }

  private void report(StoreCommand command) {
    listener.accept(command);
  }

  /** Whether the disk may be served after a start even if too little of the domain is reached. */
  public void setServesAlone(boolean value) {
    purges.catchUp.setServesAlone(value);
  }

  /**
   * Takes the saved states, and saves with this writer from now on. Call it in the task that opens
   * or changes the store's disk. A running router keeps its own pins.
   *
   * @param states first the state that the writer last wrote, then any from other places
   */
  public void restore(List<SavedState> states, SavedState.Writer writer) {
    saver.setWriter(writer);
    purges.restore(states.get(0), states);
    if (!hasState) {
      Collections.max(states, Comparator.comparingLong(SavedState::time)).pins().forEach(pins::put);
    } else if (!pins.all().isEmpty() || !states.get(0).pins().isEmpty()) {
      saver.onChange();
    }
    hasState = true;
    repair.runSoon();
  }

  /** Saves nothing until the next {@link #restore}. */
  public void stopSaving() {
    saver.setWriter(text -> {});
  }

  private SavedState state() {
    return new SavedState(
        clock.wallMillis(),
        purges.log.horizon(),
        purges.log.newestFirst(),
        purges.eraser.pending(),
        pins.all().stream().filter(pin -> pin.packets() > 0).toList());
  }

  public void close() {
    purges.catchUp.close();
    repair.close();
    sweeping.cancel();
    commands.values().forEach(DomainCommand::abandon);
  }

  /** The name of this router. */
  public String self() {
    return agent == null ? LONE_ROUTER : agent.settings().network().name(agent.settings().self());
  }

  /** The names of all routers of the domain. */
  public List<String> routers() {
    return agent == null ? List.of(LONE_ROUTER) : agent.settings().network().names();
  }

  /**
   * Starts a command. It throws {@link InputException} for a name or router that cannot be, and
   * {@link FailureException} if too many commands are running.
   *
   * @param rate the most that a warm fetches at each router, in bits a second
   * @param isAwaited whether the operator still waits for the result
   */
  public DomainCommand start(
      Order.Kind kind, Name name, List<String> routers, long rate, BooleanSupplier isAwaited) {
    if (name.byteSize() > Order.MAX_NAME_BYTES) {
      throw new InputException("the name is over " + Order.MAX_NAME_BYTES + " bytes");
    } else if (!Scopes.isContent(name)) {
      throw new InputException("nothing under " + name + " is ever stored");
    }
    Set<String> known = new LinkedHashSet<>(routers());
    for (String router : routers) {
      if (!known.contains(router)) {
        throw new InputException(Words.unknown("router", router, known));
      }
    }
    long running = commands.values().stream().filter(each -> !each.finished().isDone()).count();
    if ((running >= MAX_COMMANDS && kind != Order.Kind.SURVEY) || commands.size() >= MAX_ORDERS) {
      throw new FailureException("too many commands are running at this router; try again");
    }
    long number = kind == Order.Kind.PURGE ? purges.log.nextTime(clock.wallMillis()) : rate;
    Order order = new Order(newId(), kind, name.withoutDigest(), number);
    if (kind == Order.Kind.PURGE) {
      // This puts the purge in the log at once, so that the next one gets a later time.
      obey(order);
    }
    DomainCommand command =
        new DomainCommand(
            clock, this::send, order, routers.stream().distinct().toList(), isAwaited);
    commands.put(order.id(), command);
    sweepLater();
    return command;
  }

  /** Returns a command that was started here. One that has finished is returned only once. */
  public Optional<DomainCommand> command(long id) {
    Optional<DomainCommand> command = Optional.ofNullable(commands.get(id));
    command.filter(found -> found.finished().isDone()).ifPresent(found -> commands.remove(id));
    return command;
  }

  private long newId() {
    return 1 + (random.nextLong() >>> 2);
  }

  private void sweepLater() {
    sweeping.ringBy(clock.now() + SWEEP_NANOS);
  }

  private void sweep() {
    commands.values().removeIf(DomainCommand::endIfUnwanted);
    for (Map.Entry<Long, Obeyed> each : ImmutableMap.copyOf(orders).entrySet()) {
      if (clock.now() - each.getValue().askedAt() > IDLE_NANOS) {
        orders.remove(each.getKey());
        each.getValue().work().abandon();
      }
    }
    if (!commands.isEmpty() || !orders.isEmpty()) {
      sweepLater();
    }
  }

  private boolean send(String router, Order order, Consumer<Progress> then) {
    if (router.equals(self())) {
      clock.execute(() -> then.accept(obey(order)));
      return true;
    }
    int peer = agent == null ? Network.NONE : agent.settings().network().indexOf(router);
    if (agent == null || !agent.relay().isLive(peer)) {
      return false;
    }
    agent
        .channel()
        .call(
            peer,
            ControlChannel.Port.ORDER,
            order::encode,
            reply -> then.accept(Progress.decode(reply)),
            () -> {});
    return true;
  }

  /** Starts the work for an order unless it has been started, and returns how far it has got. */
  @CanIgnoreReturnValue
  private Progress obey(Order order) {
    Obeyed known = orders.get(order.id());
    if (known == null && orders.size() >= MAX_ORDERS) {
      return Progress.failed("it has too many commands; try again");
    }
    Work work = known == null ? begin(order) : known.work();
    if (work == null) {
      return Progress.of(Progress.State.WORKING, Map.of(), "it waits for earlier commands");
    }
    orders.put(order.id(), new Obeyed(work, clock.now()));
    sweepLater();
    return work.progress();
  }

  /** Returns null if the order must wait for others of its kind. */
  private @Nullable Work begin(Order order) {
    return switch (order.kind()) {
      case SURVEY -> this::survey;
      case LOCATE ->
          working(Census.class).size() < MAX_LOCATES
              ? new Census(clock, store, order.name())
              : null;
      case WARM, WARM_AND_PIN ->
          working(Warm.class).size() < MAX_WARMS
              ? new Warm(client, order, pins, this::report, done -> onWarmed(order, done))
              : null;
      case UNPIN -> unpin(order.name());
      case PURGE -> purges.obey(order);
    };
  }

  private <T extends Work> List<T> working(Class<T> kind) {
    return orders.values().stream()
        .map(Obeyed::work)
        .filter(work -> kind.isInstance(work) && work.progress().state() == Progress.State.WORKING)
        .map(kind::cast)
        .toList();
  }

  private Work onWarmed(Order order, Progress done) {
    if (order.kind() == Order.Kind.WARM) {
      return () -> done;
    }
    repair.runLater();
    saver.onChange();
    return saver.onceSaved(done);
  }

  private Work unpin(Name prefix) {
    List<Pin> removed = pins.removeUnder(List.of(prefix));
    repair.onUnpinned();
    if (!removed.isEmpty()) {
      report(new StoreCommand(StoreCommand.Kind.UNPIN, clock.wallMillis(), prefix, 0));
      saver.onChange();
    }
    return saver.onceSaved(
        Progress.of(
            Progress.State.DONE,
            Map.of(
                Measure.OBJECTS,
                (long) removed.size(),
                Measure.PACKETS,
                removed.stream().mapToLong(Pin::packets).sum()),
            ""));
  }

  private void onPurged(List<Name> prefixes) {
    working(Warm.class).forEach(warm -> warm.onPurge(prefixes));
    pins.removeUnder(prefixes);
    repair.onUnpinned();
  }

  private Progress survey() {
    return new Progress(
        Progress.State.DONE,
        Map.of(
            Measure.REQUESTS, counters.get(Counter.REQUESTS),
            Measure.HITS, counters.get(Counter.REQUEST_HITS),
            Measure.ORIGIN_FETCHES, counters.get(Counter.REQUEST_ORIGIN_FETCHES),
            Measure.STORE_HITS, counters.get(Counter.HITS),
            Measure.PACKETS, (long) store.size(),
            Measure.BYTES, store.bytes(),
            Measure.PINNED, pins.all().stream().mapToLong(Pin::packets).sum()),
        store.disk().isPresent() && store.embargo().holdsDisk()
            ? "its disk is not served until it has heard which purges it missed"
            : "",
        Stream.ofNullable(agent)
            .flatMap(member -> member.neighbours().stream())
            .filter(neighbour -> neighbour.status() == LinkStatus.UP)
            .limit(Progress.MAX_LINKS)
            .collect(
                Collectors.toMap(
                    neighbour -> neighbour.face().router(),
                    neighbour -> neighbour.face().counters().contentData)));
  }
}
