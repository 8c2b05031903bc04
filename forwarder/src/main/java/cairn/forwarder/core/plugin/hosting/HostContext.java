package cairn.forwarder.core.plugin.hosting;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.PluginSettings;
import cairn.forwarder.caching.Route;
import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.packet.Name;
import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The {@link StrategyContext} of one caching strategy instance. When the instance is closed, its
 * timers stop and the results of its offloaded work are dropped.
 */
final class HostContext extends InstanceContext implements StrategyContext {
  private static final int MAX_COUNTERS = 64;
  private static final int MAX_OFFLOADED = 16;
  private static final int MAX_BUILT_IN = 16;
  private static final Supplier<Catalogue> BUILT_IN =
      Suppliers.memoize(() -> Catalogue.load(List.of()));

  final Map<String, Long> ownCounters;

  /** The contexts that {@link #builtIn} has made. They all share this one list. */
  private final List<HostContext> bases;

  private final StrategyTable table;
  private final Store store;
  private final @Nullable IntFunction<Domain> domainByTopic;
  private final @Nullable Domain domain;
  private int offloaded;

  HostContext(
      HostedStrategy owner,
      StrategyTable table,
      RandomGenerator random,
      @Nullable IntFunction<Domain> domainByTopic) {
    super(owner.prefix, owner.settings(), owner.guard, table.scheduler, random);
    this.table = table;
    this.store = new StrategyStore(owner, table);
    this.domainByTopic = domainByTopic;
    this.domain = domainByTopic == null ? null : domainByTopic.apply(owner.topic);
    this.ownCounters = new HashMap<>();
    this.bases = new ArrayList<>();
  }

  /** The context of a built-in strategy, which differs from its user's only in its settings. */
  private HostContext(HostContext user, PluginSettings settings) {
    super(user.prefix(), settings, user.guard, user.table.scheduler, user.random());
    this.table = user.table;
    this.store = user.store;
    this.domainByTopic = user.domainByTopic;
    this.domain = user.domain;
    this.ownCounters = user.ownCounters;
    this.bases = user.bases;
  }

  @Override
  public CachingStrategy builtIn(String strategy) {
    checkState(bases.size() < MAX_BUILT_IN, "a strategy may build on at most 16 others");
    StrategySpec spec = BUILT_IN.get().strategy(strategy);
    HostContext base = new HostContext(this, spec.settings());
    bases.add(base);
    return spec.type().create(base);
  }

  void closeWithBases() {
    bases.forEach(HostContext::close);
    close();
  }

  @Override
  public <T> void offload(Supplier<T> work, Consumer<T> then, Runnable onFailure) {
    if (offloaded == MAX_OFFLOADED) {
      Throwable refusal = new IllegalStateException("too much offloaded work is waiting");
      table.scheduler.execute(() -> fail(refusal, onFailure));
      return;
    }
    offloaded++;
    table.scheduler.offload(
        () -> {
          Runnable outcome = outcomeOf(work, then, onFailure);
          table.scheduler.execute(
              () -> {
                offloaded--;
                outcome.run();
              });
        });
  }

  /** Does the work, off the router's thread, and returns what remains to be done on it. */
  private <T> Runnable outcomeOf(Supplier<T> work, Consumer<T> then, Runnable onFailure) {
    try {
      T result = work.get();
      return () -> {
        if (!guard.run(() -> then.accept(result))) {
          guard.run(onFailure);
        }
      };
    } catch (Throwable fault) {
      return () -> fail(fault, onFailure);
    }
  }

  private void fail(Throwable fault, Runnable onFailure) {
    guard.run(() -> guard.report(fault));
    guard.run(onFailure);
  }

  @Override
  public Store store() {
    return store;
  }

  @Override
  public long lastSegment(Name segment) {
    return table.prefetches().lastSegments.lastSegment(segment);
  }

  @Override
  public boolean prefetch(Name name, Route route) {
    return table.prefetches().fetch(name, requireNonNull(route));
  }

  @Override
  public boolean prefetchAt(int router, Name name) {
    return table.prefetches().fetchAt(domainByTopic, router, name);
  }

  @Override
  public Optional<Domain> domain() {
    return Optional.ofNullable(domain);
  }

  @Override
  public void count(String counter, long amount) {
    checkState(
        ownCounters.size() < MAX_COUNTERS || ownCounters.containsKey(counter),
        "a strategy has at most 64 counters");
    ownCounters.merge(counter, amount, Long::sum);
  }
}
