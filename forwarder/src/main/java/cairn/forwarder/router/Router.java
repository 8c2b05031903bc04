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
import cairn.forwarder.domain.service.CacheService;
import cairn.forwarder.domain.service.CommandReplayer;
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
 * A whole NDN router without its sockets: the tables, the {@link Forwarder}, the strategies and, in
 * a domain, a {@link DomainAgent}. Only its scheduler's thread may use it. It has no static state,
 * so the daemon runs one and the lab a thousand.
 *
 * <p>Create it, add the faces to its neighbours, and {@link #configure} it before any packet
 * arrives.
 */
public final class Router {
  /** Where the Content Store keeps its packets. */
  public enum Memory {
    /** On the Java heap, which is freed with the router and so suits the lab. */
    HEAP,
    /** Outside the heap, where the garbage collector need not scan a large store. */
    DIRECT
  }

  private final Scheduler scheduler;
  private final SplittableRandom random;
  private final Limits limits = new Limits();
  private final ForwarderContext context;
  private final Rib rib;
  private final Forwarder forwarder;
  private final List<Consumer<Name>> originListeners = new ArrayList<>();
  private @Nullable CacheSettings cache;
  private @Nullable DomainAgent agent;
  private @Nullable SteeringPipeline steering;
  private @Nullable CacheService service;

  public Router(Scheduler scheduler, long seed, Memory memory) {
    this.scheduler = scheduler;
    this.random = new SplittableRandom(seed);
    Counters counters = new Counters(scheduler);
    FaceTable faces = new FaceTable(scheduler, counters, limits);
    ContentStore store = new ContentStore(scheduler, counters, memory == Memory.DIRECT);
    Fib fib = new Fib();
    rib = new Rib(fib, faces, scheduler, counters, limits);
    SplittableRandom forwardingRandom = random.split();
    StrategyTable strategies = new StrategyTable(scheduler, counters, store, random.split());
    context =
        new ForwarderContext(
            scheduler,
            counters,
            forwardingRandom,
            faces,
            fib,
            new Pit(faces, scheduler, counters, limits),
            store,
            strategies,
            new ForwardingRules(scheduler, counters, strategies, new SplittableRandom(~seed)));
    forwarder = new Forwarder(context);
    faces.deliverTo(forwarder);
    faces.addListener(
        (face, event) -> {
          if (agent != null && (event == FaceTable.Event.UP || event == FaceTable.Event.DOWN)) {
            agent.onFaceUpOrDown(face);
          }
        });
  }

  /**
   * Sets or changes the caching and the domain, keeping faces, pending Interests and stored Data.
   * If a plug-in refuses to start, this throws {@link InputException} and nothing has changed.
   *
   * <p>A strategy keeps running unless its own settings, the capacity or the domain change. The
   * faces to the domain's routers are neighbours for as long as the router is in that domain.
   */
  public void configure(CacheSettings settings, @Nullable DomainSettings domain) {
    boolean sameDomain =
        agent == null ? domain == null : domain != null && domain.canFollow(agent.settings());
    boolean sameLimits =
        cache != null
            && settings.hasSameCapacityAs(cache)
            && settings.options().diskBytes() == cache.options().diskBytes();
    DomainAgent next = sameDomain ? agent : domain == null ? null : newAgent(domain);
    Map<Name, Double> fractions = settings.options().fractions();
    Map<Name, EvictionPolicy> policies =
        cache != null && settings.hasSamePoliciesAs(cache) ? Map.of() : newPolicies(settings);
    strategies()
        .configure(
            settings.strategies(),
            new StrategyTable.StoreSize(
                settings.capacity(),
                settings.maxBytes(),
                settings.options().diskBytes(),
                fractions),
            next == null ? null : next::viewFor,
            !sameDomain || !sameLimits);
    strategies().prefetches().setRate(settings.options().prefetchRate());
    context.rules().onCachingChange();
    cache = settings;
    store().metadata().setWanted(settings.needsMetadata());
    store().divide(settings.capacity(), settings.maxBytes(), fractions, policies);
    if (!sameDomain) {
      replaceAgent(next);
    }
    if (next != null && domain != null) {
      next.update(domain, strategies().describe());
    }
  }

  /** Changes the caching and stays in the same domain. */
  public void configure(CacheSettings settings) {
    configure(settings, agent == null ? null : agent.settings());
  }

  /** Stops every recurring timer and closes every face. */
  public void close() {
    context.strategies().close();
    context.rules().close();
    faces().all().forEach(Face::close);
    if (service != null) {
      service.close();
      service = null;
    }
    replaceAgent(null);
  }

  private Map<Name, EvictionPolicy> newPolicies(CacheSettings settings) {
    Map<Name, Double> fractions = settings.options().fractions();
    Map<Name, EvictionPolicy> policies = new TreeMap<>();
    settings
        .evictions()
        .forEach(
            (prefix, type) -> {
              int packets =
                  (int)
                      ContentStore.portion(store().fitted(settings.capacity()), prefix, fractions);
              long bytes = ContentStore.portion(settings.maxBytes(), prefix, fractions);
              policies.put(
                  prefix,
                  new PolicyContext(
                          type, packets, bytes, scheduler, random.split(), store().metadata())
                      .newPolicy());
            });
    return policies;
  }

  private DomainAgent newAgent(DomainSettings domain) {
    DomainAgent.Listener listener =
        new DomainAgent.Listener() {
          @Override
          public void onPathsChanged() {
            strategies().onDomainChange();
            resendSteeredInterests();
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
        domain, scheduler, counters(), limits, random.split(), rib, listener, agent);
  }

  private void replaceAgent(@Nullable DomainAgent next) {
    if (agent != null) {
      agent.close(next != null);
    }
    agent = next;
    if (next != null) {
      next.start();
    }
    resendSteeredInterests();
    steering =
        next == null
            ? null
            : new SteeringPipeline(
                forwarder, next.relay(), next.origins(), next::receive, next::onAnswer);
    forwarder.setRedirector(steering);
    if (service != null) {
      service.setAgent(next);
    }
  }

  private void resendSteeredInterests() {
    if (steering != null) {
      steering.resendSteeredInterests();
    }
  }

  /** The cache settings that it was last configured with. */
  public CacheSettings cache() {
    return requireNonNull(cache, "the router is not configured yet");
  }

  /**
   * The listener hears of each prefix whose origins in the domain, or paths to them, may have
   * changed.
   */
  public void addOriginListener(Consumer<Name> listener) {
    originListeners.add(listener);
  }

  /** The router's agent in its domain, if it belongs to one. */
  public Optional<DomainAgent> member() {
    return Optional.ofNullable(agent);
  }

  /**
   * The router's cache service, which the first call starts. Make that call in the task that first
   * configures the router. A router in the lab has none.
   */
  public CacheService service() {
    if (service == null) {
      service = new CacheService(forwarder, random.split());
      service.setAgent(agent);
    }
    return service;
  }

  /** Stands in for the cache service when the lab replays a request log. */
  public CommandReplayer newCommandReplayer() {
    return new CommandReplayer(forwarder, random.split());
  }

  public Scheduler scheduler() {
    return scheduler;
  }

  public Counters counters() {
    return context.counters();
  }

  public Limits limits() {
    return limits;
  }

  public FaceTable faces() {
    return context.faces();
  }

  public Rib rib() {
    return rib;
  }

  public Fib fib() {
    return context.fib();
  }

  public Pit pit() {
    return context.pit();
  }

  public ContentStore store() {
    return context.store();
  }

  public StrategyTable strategies() {
    return context.strategies();
  }

  public ForwardingRules forwardingRules() {
    return context.rules();
  }
}
