package cairn.forwarder.domain.routing;

import cairn.forwarder.core.table.Rib;
import cairn.forwarder.domain.linkstate.LinkStateDatabase;
import cairn.forwarder.domain.messaging.LocalRouter;
import cairn.forwarder.domain.steering.SteeringRelay;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.time.Duration;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * Follows the link-state database, and keeps three things up to date: the paths that steered
 * packets take, the {@link OriginTable}, and the domain's routes in the RIB. Prefixes are updated
 * in slices, so that packets are forwarded meanwhile.
 */
public final class DomainRouting implements LinkStateDatabase.Listener {
  /**
   * Measurements come from many links at once. They are collected this long and applied together.
   */
  private static final long DELAY_BATCH_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /** Hears of the changes that routing has made. */
  public interface Listener {
    /** A link has failed or come back, and the routes have been brought up to date. */
    void onPathsChanged();

    /** The paths are the same, but some of their links have new measured delays. */
    void onDelaysChanged();

    /** The list of {@link OriginTable#origins} has changed. */
    void onOriginsChanged();

    /** The origins of this prefix, or the ways to them, may have changed. */
    void onPrefixChanged(Name prefix);
  }

  private final LocalRouter local;
  private final Network file;
  private final LinkStateDatabase database;
  private final Scheduler scheduler;
  private final SteeringRelay relay;
  private final Listener listener;
  private final OriginTable table;
  private final DomainRoutes routes;
  private final Alarm refreshAlarm;
  private final Alarm delayAlarm;
  private final SlicedTask slices;
  private final Set<Name> stalePrefixes = new LinkedHashSet<>();

  /** The paths in use, by the links that they leave out. Most LSAs change none of them. */
  private Map<BitSet, ShortestPaths> paths = new HashMap<>();

  private RoutingGraph graph;
  private BitSet unsteerable = new BitSet();
  private Map<Integer, Duration> delays;
  private boolean isClosed;
  private boolean isGraphStale;
  private boolean havePathsChanged;
  private boolean haveOriginsChanged;

  /**
   * Fills the table, which strategies may read at once, but leaves the RIB alone until {@link
   * #start}.
   */
  public DomainRouting(
      LocalRouter local,
      LinkStateDatabase database,
      Rib rib,
      Scheduler scheduler,
      SteeringRelay relay,
      Listener listener) {
    this.local = local;
    this.file = local.network();
    this.database = database;
    this.scheduler = scheduler;
    this.relay = relay;
    this.listener = listener;
    table = new OriginTable(relay, rib, scheduler);
    routes = new DomainRoutes(rib);
    refreshAlarm = new Alarm(scheduler, this::refresh);
    delayAlarm = new Alarm(scheduler, this::applyDelays);
    slices = new SlicedTask(scheduler, this::step);
    delays = RoutingGraph.measuredDelays(file, database);
    graph = computePaths();
    havePathsChanged = false;
    Sets.union(new LinkedHashSet<>(file.prefixes()), database.prefixes())
        .forEach(prefix -> table.put(entryOf(prefix)));
  }

  /**
   * Installs the routes. After a reload they replace the old ones in one step, with no gap between.
   */
  public void start() {
    stalePrefixes.addAll(routes.prefixes());
    graph = computePaths();
    markAllStale();
    while (!stalePrefixes.isEmpty()) {
      refreshOnePrefix();
    }
    List.copyOf(database.routersToExamine(file)).stream()
        .filter(router -> !isMember(router))
        .forEach(router -> database.forget(router, this));
  }

  public void close(boolean keepsRoutes) {
    isClosed = true;
    refreshAlarm.cancel();
    delayAlarm.cancel();
    if (!keepsRoutes) {
      routes.removeAll();
    }
  }

  public OriginTable table() {
    return table;
  }

  /** Whether the router is in this router's network file, or else can be reached. */
  public boolean isMember(String router) {
    return file.indexOf(router) != Network.NONE || graph.reaches(router);
  }

  /** Whether the change that the RIB is now reporting was made by this class. */
  public boolean isChangingRoutes() {
    return routes.isChanging();
  }

  @Override
  public void onPrefixChanged(Name prefix) {
    stalePrefixes.add(prefix);
    refreshAlarm.ringBy(scheduler.now());
  }

  @Override
  public void onLinksChanged() {
    isGraphStale = true;
    refreshAlarm.ringBy(scheduler.now());
    delayAlarm.ringBy(scheduler.now() + DELAY_BATCH_NANOS);
  }

  private void refresh() {
    if (isGraphStale) {
      isGraphStale = false;
      RoutingGraph next = computePaths();
      if (!next.hasSameLinksAs(graph)) {
        markAllStale();
      }
      graph = next;
    }
    slices.run();
  }

  /** Hands out the paths for steering, and returns the graph for routes. */
  private RoutingGraph computePaths() {
    Map<BitSet, ShortestPaths> earlier = paths;
    paths = new HashMap<>();
    Function<BitSet, ShortestPaths> pathsWithout =
        links ->
            paths.computeIfAbsent(
                links,
                key ->
                    Objects.requireNonNullElseGet(
                        earlier.get(key), () -> file.pathsWithout(key, delays)));
    BitSet before = unsteerable;
    unsteerable = RoutingGraph.unsteerableLinks(file, database);
    havePathsChanged |= !unsteerable.equals(before);
    relay.setPaths(pathsWithout.apply(unsteerable));
    return RoutingGraph.of(local, database, pathsWithout);
  }

  private boolean step() {
    if (isClosed) {
      return false;
    }
    if (!stalePrefixes.isEmpty()) {
      refreshOnePrefix();
      return true;
    }
    // The listener is told last, because it sends steered Interests again and they need the new
    // routes.
    if (haveOriginsChanged) {
      haveOriginsChanged = false;
      listener.onOriginsChanged();
    }
    if (havePathsChanged) {
      havePathsChanged = false;
      listener.onPathsChanged();
    }
    return false;
  }

  private void markAllStale() {
    stalePrefixes.addAll(file.prefixes());
    stalePrefixes.addAll(database.prefixes());
  }

  private void refreshOnePrefix() {
    PrefixEntry entry = entryOf(Iterables.consumingIterable(stalePrefixes).iterator().next());
    haveOriginsChanged |= table.put(entry);
    routes.update(entry);
    listener.onPrefixChanged(entry.prefix);
  }

  private void applyDelays() {
    Map<Integer, Duration> measured = RoutingGraph.measuredDelays(file, database);
    if (!measured.equals(delays)) {
      delays = measured;
      paths.clear();
      isGraphStale = true;
      // A delay can only decide between several origins of one prefix.
      table.entries().stream()
          .filter(entry -> entry.rows.size() > 1)
          .forEach(entry -> stalePrefixes.add(entry.prefix));
      refresh();
      listener.onDelaysChanged();
    }
  }

  private PrefixEntry entryOf(Name prefix) {
    return PrefixEntry.of(prefix, file, database, graph);
  }
}
