package cairn.forwarder.router;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.pipeline.Forwarder;
import cairn.forwarder.core.pipeline.ForwarderContext;
import cairn.forwarder.core.pipeline.ForwardingRules;
import cairn.forwarder.core.plugin.hosting.PolicyContext;
import cairn.forwarder.core.plugin.hosting.StrategyTable;
import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.core.table.Fib;
import cairn.forwarder.core.table.Pit;
import cairn.forwarder.core.table.Rib;
import cairn.forwarder.domain.DomainAgent;
import cairn.forwarder.domain.DomainSettings;
import cairn.forwarder.domain.steering.SteeringPipeline;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limits;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.time.Scheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A whole NDN router, less its sockets. One thread, its scheduler's, may use it. It has no static
 * state, so the daemon runs one and the lab a thousand.
 *
 * <p>Make it, add the faces to its neighbours, then {@link #configure} it before any packet
 * arrives.
 */
public final class Router {
  /** Where stored packets lie. */
  public enum Memory {
    /** Freed with the router, which suits the lab. */
    HEAP,
    /** Outside the collector's sight, which suits a large store. */
    DIRECT
  }

  private final Scheduler scheduler;
  private final SplittableRandom random;
  private final Limits limits = new Limits();
  private final ForwarderContext tables;
  private final Rib rib;
  private final Forwarder forwarder;
  private final List<Consumer<Name>> originListeners = new ArrayList<>();
  private @Nullable CacheSettings cache;
  private @Nullable DomainAgent member;
  private @Nullable SteeringPipeline steering;

  public Router(Scheduler scheduler, long seed, Memory memory) {
    this.scheduler = scheduler;
    this.random = new SplittableRandom(seed);
    Counters counters = new Counters(scheduler);
    FaceTable faces = new FaceTable(scheduler, counters, limits);
    ContentStore store = new ContentStore(scheduler, counters, memory == Memory.DIRECT);
    Fib fib = new Fib();
    rib = new Rib(fib, faces, scheduler, counters, limits);
    SplittableRandom chance = random.split();
    StrategyTable strategies = new StrategyTable(scheduler, counters, store, random.split());
    tables =
        new ForwarderContext(
            scheduler,
            counters,
            chance,
            faces,
            fib,
            new Pit(faces, scheduler, counters, limits),
            store,
            strategies,
            new ForwardingRules(scheduler, counters, strategies, new SplittableRandom(~seed)));
    forwarder = new Forwarder(tables);
    faces.deliverTo(forwarder);
    faces.addListener(
        (face, event) -> {
          if (member != null && (event == FaceTable.Event.UP || event == FaceTable.Event.DOWN)) {
            member.onFaceUpOrDown(face);
          }
        });
  }

  /**
   * Sets or changes the caching and the domain, keeping faces, pending Interests and stored Data.
   * If a plug-in refuses to start, this throws {@link InputException} and nothing has changed.
   *
   * <p>A strategy carries on unless its own settings, the capacity or the domain change. The
   * domain's faces become neighbours; those of a domain that is left stop being so.
   */
  public void configure(CacheSettings settings, @Nullable DomainSettings domain) {
    boolean sameDomain =
        member == null ? domain == null : domain != null && domain.canFollow(member.settings());
    boolean sameRoom =
        cache != null
            && settings.hasRoomLike(cache)
            && settings.options().diskBytes() == cache.options().diskBytes();
    DomainAgent next = sameDomain ? member : domain == null ? null : newMember(domain);
    Map<Name, Double> fractions = settings.options().fractions();
    Map<Name, EvictionPolicy> policies =
        cache != null && settings.evictsLike(cache) ? Map.of() : newPolicies(settings);
    strategies()
        .configure(
            settings.strategies(),
            new StrategyTable.StoreSize(
                settings.capacity(),
                settings.maxBytes(),
                settings.options().diskBytes(),
                fractions),
            next == null ? null : next::viewFor,
            !sameDomain || !sameRoom);
    strategies().prefetches().setRate(settings.options().prefetchRate());
    tables.rules().onCachingChange();
    cache = settings;
    store().facts().setWanted(settings.needsFacts());
    store().divide(settings.capacity(), settings.maxBytes(), fractions, policies);
    if (!sameDomain) {
      replaceMember(next);
    }
    if (next != null && domain != null) {
      next.update(domain, strategies().describe());
    }
  }

  /** Changes the caching and stays in the same domain. */
  public void configure(CacheSettings settings) {
    configure(settings, member == null ? null : member.settings());
  }

  /** Stops every recurring timer and closes every face. */
  public void close() {
    tables.strategies().close();
    tables.rules().close();
    faces().all().forEach(Face::close);
    replaceMember(null);
  }

  private Map<Name, EvictionPolicy> newPolicies(CacheSettings settings) {
    Map<Name, Double> fractions = settings.options().fractions();
    Map<Name, EvictionPolicy> policies = new TreeMap<>();
    settings
        .evictions()
        .forEach(
            (prefix, type) -> {
              int packets = (int) ContentStore.portion(settings.capacity(), prefix, fractions);
              long bytes = ContentStore.portion(settings.maxBytes(), prefix, fractions);
              policies.put(
                  prefix,
                  new PolicyContext(
                          type, packets, bytes, scheduler, random.split(), store().facts())
                      .newPolicy());
            });
    return policies;
  }

  private DomainAgent newMember(DomainSettings domain) {
    DomainAgent.Listener listener =
        new DomainAgent.Listener() {
          @Override
          public void onPathsChanged() {
            strategies().onDomainChange();
            abandonSteeredInterests();
          }

          @Override
          public void onDelaysChanged() {
            strategies().onDomainChange();
          }

          @Override
          public void onOriginsChanged() {
            strategies().onOriginsChange();
          }

          @Override
          public void onPrefixChanged(Name prefix) {
            originListeners.forEach(each -> each.accept(prefix));
          }

          @Override
          public void onMessage(int topic, int from, byte[] message) {
            strategies().onMessage(topic, from, message);
          }
        };
    return new DomainAgent(
        domain, scheduler, counters(), limits, random.split(), rib, listener, member);
  }

  private void replaceMember(@Nullable DomainAgent next) {
    if (member != null) {
      member.close(next != null);
    }
    member = next;
    if (next != null) {
      next.start();
    }
    abandonSteeredInterests();
    steering =
        next == null
            ? null
            : new SteeringPipeline(
                forwarder, next.relay(), next.origins(), next::receive, next::onAnswer);
    forwarder.setRedirector(steering);
  }

  private void abandonSteeredInterests() {
    if (steering != null) {
      steering.onPathsChanged();
    }
  }

  /** What it was last configured with. */
  public CacheSettings cache() {
    return requireNonNull(cache, "the router is not configured yet");
  }

  /** Tells of each prefix whose origins in the domain, or the ways to them, may have changed. */
  public void addOriginListener(Consumer<Name> listener) {
    originListeners.add(listener);
  }

  /** Its part in a domain, if it has one. */
  public Optional<DomainAgent> member() {
    return Optional.ofNullable(member);
  }

  public Scheduler scheduler() {
    return scheduler;
  }

  public Counters counters() {
    return tables.counters();
  }

  public Limits limits() {
    return limits;
  }

  public FaceTable faces() {
    return tables.faces();
  }

  public Rib rib() {
    return rib;
  }

  public Fib fib() {
    return tables.fib();
  }

  public Pit pit() {
    return tables.pit();
  }

  public ContentStore store() {
    return tables.store();
  }

  public StrategyTable strategies() {
    return tables.strategies();
  }

  public ForwardingRules forwardingRules() {
    return tables.rules();
  }
}
