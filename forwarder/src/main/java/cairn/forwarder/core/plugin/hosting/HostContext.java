package cairn.forwarder.core.plugin.hosting;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Route;
import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.core.store.disk.DiskLimits;
import cairn.forwarder.domain.DomainAgent;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.Scheduler;
import com.google.common.math.LongMath;
import com.google.common.primitives.Ints;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** What one strategy instance is given. Its timers and pending work end with it. */
final class HostContext implements StrategyContext, Store {
  private static final int MAX_COUNTERS = 64;
  private static final int MAX_OFFLOADED = 16;

  final Map<String, Long> ownCounters = new TreeMap<>();

  private final HostedStrategy owner;
  private final StrategyTable table;
  private final Scheduler scheduler;
  private final RandomGenerator random;
  private final @Nullable DomainAgent member;
  private final @Nullable Domain domain;
  private final Name share;
  private final int capacity;
  private final StrategyTimers timers;
  private int offloaded;

  HostContext(
      HostedStrategy owner,
      StrategyTable table,
      RandomGenerator random,
      @Nullable DomainAgent member) {
    this.owner = owner;
    this.table = table;
    this.scheduler = table.scheduler;
    this.timers = new StrategyTimers(scheduler, owner::run);
    this.random = random;
    this.member = member;
    this.domain = member == null ? null : member.viewFor(owner.topic);
    this.share =
        table.room.shares().keySet().stream()
            .filter(prefix -> prefix.isPrefixOf(owner.prefix))
            .max(Comparator.comparingInt(Name::size))
            .orElse(Name.ROOT);
    this.capacity = (int) ContentStore.portion(table.room.capacity(), share, table.room.shares());
  }

  @Override
  public Name prefix() {
    return owner.prefix;
  }

  @Override
  public <T> T get(Parameter<T> parameter) {
    return owner.spec.get(parameter);
  }

  @Override
  public long now() {
    return scheduler.now();
  }

  @Override
  public void after(Duration delay, Runnable task) {
    timers.after(delay, task);
  }

  void cancelTimers() {
    timers.close();
  }

  @Override
  public void every(Duration period, Runnable task) {
    timers.every(period, task);
  }

  @Override
  public <T> void offload(Supplier<T> work, Consumer<T> then) {
    if (offloaded == MAX_OFFLOADED) {
      owner.report(new IllegalStateException("too much offloaded work is waiting"));
      return;
    }
    offloaded++;
    scheduler.offload(
        () -> {
          Runnable outcome = outcomeOf(work, then);
          scheduler.execute(
              () -> {
                offloaded--;
                owner.run(outcome);
              });
        });
  }

  private <T> Runnable outcomeOf(Supplier<T> work, Consumer<T> then) {
    try {
      T result = work.get();
      return () -> then.accept(result);
    } catch (RuntimeException | LinkageError | AssertionError | VirtualMachineError e) {
      return () -> owner.report(e);
    }
  }

  @Override
  public RandomGenerator random() {
    return random;
  }

  @Override
  public Store store() {
    return this;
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
    return table.prefetches().fetchAt(member, router, name);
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

  @Override
  public int capacity() {
    if (capacity == 0 || table.room.diskBytes() == 0) {
      return capacity;
    }
    long room = DiskLimits.of(table.room.diskBytes()).roomBeside(size(), bytes());
    return Math.max(capacity, Ints.saturatedCast(size() + room));
  }

  @Override
  public long maxBytes() {
    long inMemory = ContentStore.portion(table.room.maxBytes(), share, table.room.shares());
    return inMemory == 0 ? 0 : LongMath.saturatedAdd(inMemory, table.room.diskBytes());
  }

  @Override
  public long bytes() {
    return table.store.bytesBeside(owner.prefix);
  }

  @Override
  public int size() {
    return table.store.sizeBeside(owner.prefix);
  }

  @Override
  public boolean contains(Name name) {
    return table.store.contains(name);
  }

  @Override
  public List<Name> names() {
    return table
        .store
        .names(owner.prefix)
        .filter(name -> owner.equals(table.strategyFor(name)))
        .toList();
  }

  @Override
  public boolean keep(Name name) {
    return changeableStore().keep(name, true);
  }

  @Override
  public void release(Name name) {
    changeableStore().keep(name, false);
  }

  @Override
  public void drop(Name name) {
    if (changeableStore().drop(name)) {
      owner.countEviction(() -> name);
    }
  }

  private ContentStore changeableStore() {
    checkState(!table.evicting, "the store cannot be changed from onEviction");
    return table.store;
  }
}
