package cairn.forwarder.core.plugin.hosting;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.PrefixMap;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.time.Scheduler;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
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
  private final InstanceTable<HostedStrategy> instances = new InstanceTable<>();
  private final DecisionTracers tracers = new DecisionTracers();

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
      @Nullable IntFunction<Domain> domainByTopic,
      boolean restartAll) {
    checkArgument(specs.containsKey(Name.ROOT));
    Room oldRoom = room;
    room = newRoom;
    try {
      PrefixMap<HostedStrategy> previous = instances.byPrefix();
      instances.replace(
          specs,
          StrategySpec::settings,
          (prefix, spec) -> HostedStrategy.start(this, prefix, spec, random.split(), domainByTopic),
          restartAll);
      PrefixMap<HostedStrategy> next = instances.byPrefix();
      store.releaseIf(
          name -> !Objects.equals(previous.longestMatch(name), next.longestMatch(name)));
    } catch (InputException e) {
      room = oldRoom;
      throw e;
    }
  }

  public void close() {
    instances.close();
  }

  /** Null for traffic that is not content, such as management. */
  public @Nullable HostedStrategy strategyFor(Name name) {
    return Scopes.isContent(name) ? instances.longestMatch(name) : null;
  }

  /** One for each prefix, sorted by it. */
  public List<StrategyStatus> statuses() {
    return all().stream().map(HostedStrategy::status).toList();
  }

  /** As a config has them, such as {@code lce, /video: hash-routing}. */
  public String describe() {
    return all().stream()
        .map(one -> (one.prefix.size() == 0 ? "" : one.prefix + ": ") + one.spec)
        .collect(Collectors.joining(", "));
  }

  /**
   * The first names under the prefix that strategies have notes on. The rest, which may be a
   * million, are not sorted.
   */
  public NavigableMap<Name, String> notes(Name prefix, int limit) {
    NavigableMap<Name, String> first = new TreeMap<>();
    for (HostedStrategy strategy : all()) {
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

  public DecisionTracers tracers() {
    return tracers;
  }

  public void onOriginsChange() {
    all().forEach(HostedStrategy::onOriginsChange);
  }

  public void onDomainChange() {
    all().forEach(HostedStrategy::onDomainChange);
  }

  /**
   * A message for a strategy that does not run here is dropped, as happens in the middle of a swap.
   */
  public void onMessage(int topic, int from, byte[] message) {
    if (topic == Prefetches.TOPIC) {
      prefetches.onMessage(from, message);
      return;
    }
    prefetches.onStrategyMessage();
    all().stream()
        .filter(strategy -> strategy.topic == topic)
        .findFirst()
        .ifPresentOrElse(
            strategy -> strategy.onMessage(from, message),
            () -> counters.count(Counter.MESSAGES_REFUSED));
  }

  List<HostedStrategy> all() {
    return instances.all();
  }

  private void onEviction(Supplier<Name> name) {
    // With one strategy, the name need not be read back from the store.
    HostedStrategy strategy = all().size() == 1 ? all().get(0) : instances.longestMatch(name.get());
    if (strategy != null) {
      evicting = true;
      strategy.onEviction(name);
      evicting = false;
    }
  }
}
