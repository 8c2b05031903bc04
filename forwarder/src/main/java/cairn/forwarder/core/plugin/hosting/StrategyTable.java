package cairn.forwarder.core.plugin.hosting;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.domain.DomainAgent;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.PrefixMap;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.time.Scheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which strategy decides for which prefix. */
public final class StrategyTable {
  /** The store's limits, and the fraction of them that each prefix with a share has. */
  public record Room(int capacity, long maxBytes, long diskBytes, Map<Name, Double> shares) {}

  final Scheduler scheduler;
  final Counters counters;
  final ContentStore store;
  private final StoreGate gate = new StoreGate();
  private final Prefetches prefetches = new Prefetches(this);

  /**
   * What strategies are told, which runs ahead of the store's own while new ones are being made.
   */
  Room room = new Room(0, 0, 0, Map.of());

  boolean evicting;

  private final SplittableRandom random;
  private final PopularNames popularNames;
  private PrefixMap<HostedStrategy> byPrefix = new PrefixMap<>();
  private List<HostedStrategy> all = List.of();
  private List<Consumer<Decision>> tracers = List.of();

  public StrategyTable(
      Scheduler scheduler, Counters counters, ContentStore store, SplittableRandom random) {
    this.scheduler = scheduler;
    this.counters = counters;
    this.store = store;
    this.random = random;
    this.popularNames = new PopularNames(scheduler);
    store.setListener(this::onEviction);
  }

  public Prefetches prefetches() {
    return prefetches;
  }

  public StoreGate gate() {
    return gate;
  }

  /**
   * Puts these strategies in place; one must be for the root prefix. Those that are unchanged carry
   * on, unless {@code restartAll}. If one cannot start, this throws and nothing has changed.
   */
  public void configure(
      Map<Name, StrategySpec> specs,
      Room newRoom,
      @Nullable DomainAgent member,
      boolean restartAll) {
    checkArgument(specs.containsKey(Name.ROOT));
    PrefixMap<HostedStrategy> next = new PrefixMap<>();
    List<HostedStrategy> made = new ArrayList<>();
    Room oldRoom = room;
    room = newRoom;
    try {
      new TreeMap<>(specs)
          .forEach(
              (prefix, spec) -> {
                HostedStrategy strategy = byPrefix.get(prefix);
                if (restartAll || strategy == null || !strategy.spec.runsLike(spec)) {
                  strategy = new HostedStrategy(this, prefix, spec, random.split(), member);
                  made.add(strategy);
                  strategy.create();
                }
                next.put(prefix, strategy);
              });
    } catch (InputException e) {
      made.forEach(HostedStrategy::close);
      room = oldRoom;
      throw e;
    }
    PrefixMap<HostedStrategy> previous = byPrefix;
    all.stream().filter(old -> !old.equals(next.get(old.prefix))).forEach(HostedStrategy::close);
    byPrefix = next;
    all = List.copyOf(next.toSortedMap().values());
    store.releaseIf(name -> !Objects.equals(previous.longestMatch(name), next.longestMatch(name)));
  }

  public void close() {
    all.forEach(HostedStrategy::close);
  }

  /** Null for traffic that is not content, such as management. */
  public @Nullable HostedStrategy strategyFor(Name name) {
    return Scopes.isContent(name) ? byPrefix.longestMatch(name) : null;
  }

  /** One for each prefix, sorted by it. */
  public List<StrategyStatus> statuses() {
    return all.stream().map(HostedStrategy::status).toList();
  }

  /** As a config has them, such as {@code lce, /video: hash-routing}. */
  public String describe() {
    return all.stream()
        .map(one -> (one.prefix.size() == 0 ? "" : one.prefix + ": ") + one.spec)
        .collect(Collectors.joining(", "));
  }

  /**
   * The first names under the prefix that strategies have notes on. The rest, which may be a
   * million, are not sorted.
   */
  public NavigableMap<Name, String> notes(Name prefix, int limit) {
    NavigableMap<Name, String> first = new TreeMap<>();
    for (HostedStrategy strategy : all) {
      strategy.forEachNote(
          (name, note) -> {
            if (prefix.isPrefixOf(name)
                && (first.size() < limit || (limit > 0 && name.compareTo(first.lastKey()) < 0))) {
              first.put(name, note);
              if (first.size() > limit) {
                first.pollLastEntry();
              }
            }
          });
    }
    return first;
  }

  public PopularNames popularNames() {
    return popularNames;
  }

  /** Shows every decision to the tracer until it is removed, which it may do itself. */
  public void addTracer(Consumer<Decision> tracer) {
    tracers = Stream.concat(tracers.stream(), Stream.of(tracer)).toList();
  }

  public void removeTracer(Consumer<Decision> tracer) {
    tracers = tracers.stream().filter(other -> !other.equals(tracer)).toList();
  }

  public void onOriginsChange() {
    all.forEach(HostedStrategy::onOriginsChange);
  }

  public void onDomainChange() {
    all.forEach(HostedStrategy::onDomainChange);
  }

  /**
   * A message for a strategy that does not run here is dropped, as happens in the middle of a swap.
   */
  public void onMessage(int topic, int from, byte[] message) {
    if (topic == Prefetches.TOPIC) {
      prefetches.onMessage(from, message);
      return;
    }
    all.stream()
        .filter(strategy -> strategy.topic == topic)
        .findFirst()
        .ifPresentOrElse(
            strategy -> strategy.onMessage(from, message),
            () -> counters.count(Counter.MESSAGES_REFUSED));
  }

  List<HostedStrategy> all() {
    return all;
  }

  boolean isTraced() {
    return !tracers.isEmpty();
  }

  void trace(Decision decision) {
    tracers.forEach(tracer -> tracer.accept(decision));
  }

  private void onEviction(Supplier<Name> name) {
    // With one strategy, the name need not be read back from the store.
    HostedStrategy strategy = all.size() == 1 ? all.get(0) : byPrefix.longestMatch(name.get());
    if (strategy != null) {
      evicting = true;
      strategy.onEviction(name);
      evicting = false;
    }
  }
}
