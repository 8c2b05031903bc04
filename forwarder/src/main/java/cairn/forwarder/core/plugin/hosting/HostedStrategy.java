package cairn.forwarder.core.plugin.hosting;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.DerivedStrategy;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.PluginSettings;
import cairn.forwarder.caching.Route;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.plugin.PluginGuard;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.forwarding.ForwardingStrategy;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.input.InputException;
import com.google.common.collect.ImmutableSortedMap;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One running caching strategy. The pipelines call it through this class, which counts and traces
 * its decisions, guards against its faults, and stores what it asks for.
 *
 * <p>For an Interest they call {@link #onInterest}, and then {@link #onHit} or {@link #onMiss}. For
 * a Data they call {@link #begin}, then {@link #ask} for each waiting request, and then {@link
 * #finish}.
 */
public final class HostedStrategy implements InstanceTable.Instance {
  private static final CachingStrategy NOT_MADE_YET = delivery -> false;

  final Name prefix;
  final StrategySpec spec;

  /** A hash of the prefix and the strategy's name, which addresses its messages between routers. */
  final int topic;

  final PluginGuard guard;

  private final StrategyTable table;
  private final DecisionTracers tracers;
  private final int marksTag;
  private final int self;
  private final HostContext context;
  private CachingStrategy strategy = NOT_MADE_YET;

  private long hits;
  private long misses;
  private long stores;
  private long evictions;

  private HostedStrategy(
      StrategyTable table,
      Name prefix,
      StrategySpec spec,
      RandomGenerator random,
      @Nullable IntFunction<Domain> domainByTopic) {
    this.table = table;
    this.tracers = table.tracers();
    this.prefix = prefix;
    this.spec = spec;
    this.guard = new PluginGuard("strategy " + spec, table.counters);
    this.topic = (int) prefix.append(spec.type().name()).crc32();
    this.marksTag = (int) Name.ROOT.append(spec.type().name()).crc32() & 0xffff;
    this.context = new HostContext(this, table, random, domainByTopic);
    this.self = context.domain().map(Domain::self).orElse(Network.NONE);
  }

  /** Starts an instance, or throws {@link InputException} with the reason why it cannot start. */
  static HostedStrategy start(
      StrategyTable table,
      Name prefix,
      StrategySpec spec,
      RandomGenerator random,
      @Nullable IntFunction<Domain> domainByTopic) {
    HostedStrategy hosted = new HostedStrategy(table, prefix, spec, random, domainByTopic);
    try {
      hosted.strategy =
          PluginGuard.start(
              "strategy " + spec + " for " + prefix, () -> spec.type().create(hosted.context));
    } catch (InputException e) {
      hosted.close();
      throw e;
    }
    return hosted;
  }

  @Override
  public Name prefix() {
    return prefix;
  }

  @Override
  public PluginSettings settings() {
    return spec.settings();
  }

  /** The strategy itself, or the base that chooses next hops for it. */
  CachingStrategy instance() {
    CachingStrategy instance = strategy;
    while (instance instanceof DerivedStrategy derived
        && !(instance instanceof ForwardingStrategy)) {
      instance = derived.base();
    }
    return instance;
  }

  /**
   * A hash of the strategy's name. It travels with packet marks, so that other strategies ignore
   * them.
   */
  public int marksTag() {
    return marksTag;
  }

  /** Shows the strategy an Interest, and returns whether the store should be searched. */
  public boolean onInterest(InRecord record) {
    HostedRequest request = show(record);
    if (!request.isPrefetch()) {
      table.popularNames().count(record.interest().name());
    }
    try {
      strategy.onInterest(request);
    } catch (Throwable fault) {
      guard.report(fault);
    }
    table.prefetches().endRequest();
    return !request.isLookupSkipped();
  }

  /** Begins a call about the request, which must end with {@link Prefetches#endRequest}. */
  private HostedRequest show(InRecord record) {
    table.prefetches().beginRequest(record.interest());
    if (record.shown() instanceof HostedRequest before && before.isFor(self, marksTag)) {
      return before;
    }
    HostedRequest request = new HostedRequest(record, self, marksTag);
    record.setShown(request);
    return request;
  }

  /** Tells the strategy of a hit, and returns the packet marks for the reply. */
  public Marks onHit(InRecord record, Data data) {
    HostedRequest request = show(record);
    hits += request.isPrefetch() ? 0 : 1;
    table.prefetches().lastSegments.see(data);
    trace(Decision.Kind.HIT, data.name(), request.marks());
    try {
      return requireNonNull(strategy.onHit(request, data.name()));
    } catch (Throwable fault) {
      guard.report(fault);
      return Marks.NONE;
    } finally {
      table.prefetches().endRequest();
    }
  }

  public Route onMiss(InRecord record) {
    HostedRequest request = show(record);
    misses += request.isPrefetch() ? 0 : 1;
    Route route;
    try {
      route = requireNonNull(strategy.onMiss(request));
    } catch (Throwable fault) {
      guard.report(fault);
      route = Route.byFib();
    }
    if (tracers.isActive()) {
      tracers.show(
          new Decision(
              Decision.Kind.MISS,
              request.name(),
              spec.type().name(),
              record.isSearch() ? "not forwarded, as it is a search" : describe(route)));
    }
    table.prefetches().endRequest();
    return route;
  }

  /**
   * Starts the decision on a Data that has arrived. The entry is null if the Data is unsolicited.
   */
  public HostedDelivery begin(Data data, LinkHeaders headers, @Nullable PitEntry entry) {
    table.prefetches().lastSegments.see(data);
    // Data that may predate a purge is marked, so that the routers downstream do not store it
    // either.
    headers.noCache |= table.store.embargo().refuses(data.name());
    for (PitEntry each = entry; each != null; each = each.nextMatch()) {
      headers.noCache |= each.isStoringForbidden();
    }
    return new HostedDelivery(
        table, entry, data, headers.marksTag == marksTag ? headers.marks : Marks.NONE, headers);
  }

  /**
   * Asks the strategy whether to store the Data for one waiting request. Returns the packet marks
   * that the Data carries to that requester.
   */
  public Marks ask(HostedDelivery delivery, InRecord record) {
    delivery.setRequest(show(record));
    if (record.isOwnPrefetch()) {
      delivery.want();
    }
    try {
      if (strategy.shouldStore(delivery)) {
        delivery.want();
      }
    } catch (Throwable fault) {
      guard.report(fault);
    }
    table.prefetches().endRequest();
    return delivery.onwardMarks();
  }

  /**
   * Stores the Data if it was wanted for any request, after any check that the operator requires.
   */
  public void finish(HostedDelivery delivery) {
    StoreGate.Check check = delivery.isWanted() ? table.gate().checkFor(delivery.data()) : null;
    if (check != null && delivery.isStorable()) {
      delivery.recordFetchTime();
      check.check(delivery.data(), stamp -> guard.run(() -> store(delivery, stamp)));
    } else {
      store(delivery, 0);
    }
  }

  /** Stores an unsolicited Data. There is no request to show, so the strategy is not asked. */
  public void storeUnsolicited(Data data, LinkHeaders headers) {
    HostedDelivery delivery = begin(data, headers, null);
    delivery.want();
    finish(delivery);
  }

  private void store(HostedDelivery delivery, long stamp) {
    if (delivery.isWanted() && delivery.isStorable() && delivery.insert(stamp)) {
      stores++;
      trace(Decision.Kind.STORE, delivery.name(), delivery.marks());
      try {
        strategy.onStored(delivery.name());
      } catch (Throwable fault) {
        guard.report(fault);
      }
    } else if (delivery.wasShown()) {
      trace(Decision.Kind.PASS, delivery.name(), delivery.marks());
    }
  }

  void onEviction(Supplier<Name> name) {
    // At shutdown the disk is closed after the strategies, and may still evict.
    if (guard.isClosed()) {
      return;
    }
    countEviction(name);
    try {
      strategy.onEviction(name);
    } catch (Throwable fault) {
      guard.report(fault);
    }
  }

  void countEviction(Supplier<Name> name) {
    evictions++;
    if (tracers.isActive()) {
      trace(Decision.Kind.EVICT, name.get(), Marks.NONE);
    }
  }

  void onDomainChange() {
    guard.run(strategy::onDomainChange);
  }

  void onOriginsChange() {
    guard.run(strategy::onOriginsChange);
  }

  void onMessage(int from, byte[] message) {
    guard.run(
        () -> {
          try {
            strategy.onMessage(from, message);
          } catch (RuntimeException e) {
            table.counters.warn(
                Counter.MESSAGES_REFUSED,
                () -> "strategy " + spec + " refused a message: " + PluginGuard.describe(e));
          }
        });
  }

  void forEachNote(BiConsumer<Name, String> action) {
    guard.run(
        () -> strategy.notes().forEach((name, note) -> action.accept(name, requireNonNull(note))));
  }

  StrategyStatus status() {
    return new StrategyStatus(
        prefix,
        spec,
        hits,
        misses,
        stores,
        evictions,
        guard.faults(),
        ImmutableSortedMap.copyOf(context.ownCounters));
  }

  @Override
  public void close() {
    guard.run(strategy::close);
    context.closeWithBases();
  }

  private void trace(Decision.Kind kind, Name name, Marks marks) {
    if (tracers.isActive()) {
      tracers.show(
          new Decision(kind, name, spec.type().name(), marks.isEmpty() ? "" : "marks " + marks));
    }
  }

  private String describe(Route route) {
    Route afterSearch = route.afterSearch();
    if (afterSearch != null) {
      return "search " + route.searched().length + " stores, then " + describe(afterSearch);
    }
    Optional<Domain> domain = context.domain().filter(known -> known.isLive(route.cache()));
    if (domain.isPresent()) {
      return "to the cache " + domain.get().network().name(route.cache());
    }
    Route.Return way = route.way();
    if (way == null) {
      return "along its normal route";
    }
    return switch (way) {
      case THROUGH_HERE -> "to the origin; the Data returns through this router";
      case DIRECT -> "to the origin; the Data takes the shortest path back";
      case DIRECT_WITH_COPY -> "to the origin; this router gets a copy of the Data";
    };
  }
}
