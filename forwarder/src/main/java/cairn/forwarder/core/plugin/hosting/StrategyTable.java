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

/**
 * A router's caching strategies by prefix. It starts and replaces them, passes them the events of
 * the store and the domain, and holds the services that they share.
 */
public final class StrategyTable {
  /** The store's limits, and the fraction of them that each prefix with a share has. */
  public record StoreSize(int capacity, long maxBytes, long diskBytes, Map<Name, Double> shares) {}

  final Scheduler scheduler;
  final Counters counters;
  final ContentStore store;
  private final StoreGate gate = new StoreGate();
  private final Prefetches prefetches = new Prefetches(this);

  /**
   * The limits that strategies see. During a reload, new strategies start and see the new limits
   * before the store itself has changed.
   */
  StoreSize storeSize = new StoreSize(0, 0, 0, Map.of());

  /** True while a strategy is being told of an eviction, when it must not change the store. */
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
   * Makes these the running strategies. One must be for the root prefix. An unchanged strategy
   * keeps running, unless {@code restartAll} is set. If one cannot start, this throws and nothing
   * has changed.
   */
  public void configure(
      Map<Name, StrategySpec> specs,
      StoreSize newSize,
      @Nullable IntFunction<Domain> domainByTopic,
      boolean restartAll) {
    checkArgument(specs.containsKey(Name.ROOT));
    StoreSize oldSize = storeSize;
    storeSize = newSize;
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
      storeSize = oldSize;
      throw e;
    }
  }

  public void close() {
    instances.close();
  }

  /** The strategy for a name, or null for traffic that is not content, such as management. */
  public @Nullable HostedStrategy strategyFor(Name name) {
    return Scopes.isContent(name) ? instances.longestMatch(name) : null;
  }

  /** The status of each strategy, sorted by prefix. */
  public List<StrategyStatus> statuses() {
    return all().stream().map(HostedStrategy::status).toList();
  }

  /** The strategies as a config would have them, such as {@code lce, /video: hash-routing}. */
  public String describe() {
    return all().stream()
        .map(one -> (one.prefix.size() == 0 ? "" : one.prefix + ": ") + one.spec)
        .collect(Collectors.joining(", "));
  }

  /**
   * The strategies' notes on the first {@code limit} names under the prefix. There may be a million
   * names, so the rest are never sorted.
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
   * Passes a message to the strategy with this topic. If that strategy does not run here, as
   * happens while routers change strategies, the message is counted and dropped.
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
    // With only one strategy, the name need not be read back from the store.
    HostedStrategy strategy = all().size() == 1 ? all().get(0) : instances.longestMatch(name.get());
    if (strategy != null) {
      evicting = true;
      strategy.onEviction(name);
      evicting = false;
    }
  }
}
