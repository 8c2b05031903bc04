package cairn.forwarder.core.pipeline;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.plugin.hosting.HostedForwarding;
import cairn.forwarder.core.plugin.hosting.HostedStrategy;
import cairn.forwarder.core.plugin.hosting.InstanceTable;
import cairn.forwarder.core.plugin.hosting.StrategyTable;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.time.Scheduler;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * NFD's Strategy Choice table, which says which forwarding strategy runs for each prefix, together
 * with the other settings of forwarding: the producer regions and the default HopLimit.
 */
public final class ForwardingRules {
  private static final Name MANAGEMENT = Scopes.LOCALHOST.append("nfd");

  private final InstanceTable<HostedForwarding> choices = new InstanceTable<>();
  private final Scheduler clock;
  private final Counters counters;
  private final StrategyTable caching;
  private final SplittableRandom random;
  private final HostedForwarding fallback;
  private Catalogue catalogue = new Catalogue(List.of());
  private Set<Name> configured = Set.of();
  private Map<HostedStrategy, HostedForwarding> joint = Map.of();
  private AnnouncedRoutes announcedRoutes = new AnnouncedRoutes() {};
  private boolean hasPluginChoice;
  private List<Name> regions = List.of();
  private int defaultHopLimit;

  public ForwardingRules(
      Scheduler clock, Counters counters, StrategyTable caching, SplittableRandom random) {
    this.caching = caching;
    this.clock = clock;
    this.counters = counters;
    this.random = random;
    fallback = start(Name.ROOT, ForwardingSpec.BEST_ROUTE);
    replace(new TreeMap<>());
  }

  public HostedForwarding strategyFor(Name name) {
    HostedForwarding chosen = requireNonNull(choices.longestMatch(name));
    if (!hasPlugins()) {
      return chosen;
    }
    HostedStrategy cacher = joint.isEmpty() ? null : caching.strategyFor(name);
    HostedForwarding both = cacher == null ? null : joint.get(cacher);
    if (both != null && both.prefix().size() >= chosen.prefix().size()) {
      return both;
    }
    // No plug-in can lock the operator out.
    return !chosen.spec().isBuiltIn() && MANAGEMENT.isPrefixOf(name) ? fallback : chosen;
  }

  /**
   * Finds the caching strategies that also forward. Each does so for its prefix, except under a
   * longer prefix that has a choice of its own.
   */
  public void onCachingChange() {
    joint = HostedForwarding.jointIn(caching, joint, random);
  }

  /** Best route with its defaults, which decides where another strategy cannot. */
  HostedForwarding fallback() {
    return fallback;
  }

  /** Whether any plug-in forwards. The two built-in strategies need not be told of Data. */
  boolean hasPlugins() {
    return hasPluginChoice || !joint.isEmpty();
  }

  AnnouncedRoutes announcedRoutes() {
    return announcedRoutes;
  }

  public void setAnnouncedRoutes(AnnouncedRoutes value) {
    announcedRoutes = value;
  }

  /** The forwarding strategies that management commands may choose from. */
  public Catalogue catalogue() {
    return catalogue;
  }

  public void setCatalogue(Catalogue value) {
    catalogue = value;
  }

  /** A copy of the choices, sorted by prefix. The root always has one. */
  public NavigableMap<Name, ForwardingSpec> choices() {
    NavigableMap<Name, ForwardingSpec> specs = new TreeMap<>();
    choices.all().forEach(choice -> specs.put(choice.prefix(), choice.spec()));
    return specs;
  }

  /**
   * Replaces the choices of the previous config with these. Choices made by command stay, unless
   * the config names their prefix. If a strategy cannot start, this throws and nothing has changed.
   */
  public void configure(Map<Name, ForwardingSpec> specs) {
    Map<Name, ForwardingSpec> next = choices();
    next.keySet().removeAll(configured);
    next.putAll(specs);
    replace(next);
    configured = Set.copyOf(specs.keySet());
  }

  /** Throws {@link InputException} if the strategy cannot start. An unchanged one carries on. */
  public void choose(Name prefix, ForwardingSpec spec) {
    Map<Name, ForwardingSpec> next = choices();
    next.put(prefix, spec);
    replace(next);
  }

  /** Removes a choice, so that the prefix inherits its parent's. The root returns to best route. */
  public void unchoose(Name prefix) {
    Map<Name, ForwardingSpec> next = choices();
    next.remove(prefix);
    replace(next);
  }

  /** Stops the strategies and their timers. */
  public void close() {
    choices.close();
    joint.values().forEach(HostedForwarding::close);
  }

  private void replace(Map<Name, ForwardingSpec> specs) {
    specs.putIfAbsent(Name.ROOT, ForwardingSpec.BEST_ROUTE);
    choices.replace(specs, ForwardingSpec::settings, this::start, /* restartAll= */ false);
    hasPluginChoice = choices.all().stream().anyMatch(choice -> !choice.spec().isBuiltIn());
  }

  private HostedForwarding start(Name prefix, ForwardingSpec spec) {
    return HostedForwarding.start(prefix, spec, clock, counters, random.split());
  }

  /**
   * Sets the producer regions that this router is in. A forwarding hint for one is removed here.
   */
  public void setRegions(List<Name> value) {
    regions = List.copyOf(value);
  }

  /** Sets the HopLimit for Interests that arrive without one, or 0 for none. */
  public void setDefaultHopLimit(int value) {
    defaultHopLimit = value;
  }

  int defaultHopLimit() {
    return defaultHopLimit;
  }

  boolean hasReachedRegion(List<Name> hint) {
    return !hint.isEmpty()
        && regions.stream()
            .anyMatch(region -> hint.stream().anyMatch(name -> name.isPrefixOf(region)));
  }
}
