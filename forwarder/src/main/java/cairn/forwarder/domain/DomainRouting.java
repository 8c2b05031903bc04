package cairn.forwarder.domain;

import cairn.forwarder.core.table.Rib;
import cairn.forwarder.domain.steering.SteeringRelay;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Turns link states and advertisements into the paths of steering, the origin table and the
 * domain's routes. Prefixes are brought up to date in slices, so that packets are forwarded
 * meanwhile.
 */
final class DomainRouting implements Advertisements.Listener {
  /** Delays come in from many links at once, and strategies need hear of them only once. */
  private static final long DELAY_PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  final OriginTable table;

  private final DomainSettings settings;
  private final Network file;
  private final LinkStates states;
  private final Advertisements held;
  private final SteeringRelay relay;
  private final Scheduler scheduler;
  private final DomainAgent.Listener listener;
  private final DomainRoutes routes;
  private final Alarm refresher;
  private final Alarm retimer;
  private final SlicedTask slices;
  private final Set<Name> stale = new LinkedHashSet<>();
  private final Set<String> summarised = new HashSet<>();
  private RoutingGraph graph;
  private BitSet down = new BitSet();
  private BitSet unsteerable = new BitSet();
  private Map<Integer, Duration> delays;
  private boolean isClosed;
  private boolean isGraphStale;
  private boolean havePathsChanged;
  private boolean haveOriginsChanged;

  DomainRouting(
      DomainSettings settings,
      LinkStates states,
      Advertisements held,
      SteeringRelay relay,
      Rib rib,
      Scheduler scheduler,
      DomainAgent.Listener listener) {
    this.settings = settings;
    this.file = settings.network();
    this.states = states;
    this.held = held;
    this.relay = relay;
    this.scheduler = scheduler;
    this.listener = listener;
    table = new OriginTable(relay, rib, scheduler);
    routes = new DomainRoutes(rib);
    refresher = new Alarm(scheduler, this::refresh);
    slices = new SlicedTask(scheduler, this::step);
    retimer = new Alarm(scheduler, this::retime);
    delays = RoutingGraph.measuredDelays(settings, held);
    relay.setPaths(file.pathsWithout(unsteerable, delays));
    graph = newGraph();
    Iterables.concat(file.prefixes(), held.prefixes())
        .forEach(prefix -> table.put(entryOf(prefix)));
  }

  /** Replaces whatever routes an earlier member has left, with no moment between the two. */
  void start() {
    held.routers().stream()
        .filter(router -> held.summaryOf(router) != null)
        .forEach(summarised::add);
    stale.addAll(routes.prefixes());
    graph = newGraph();
    doubtAll();
    while (!stale.isEmpty()) {
      refreshOne();
    }
    List.copyOf(held.routers()).stream()
        .filter(router -> !isMember(router))
        .forEach(router -> held.forget(router, this));
  }

  void close(boolean keepsRoutes) {
    isClosed = true;
    refresher.cancel();
    retimer.cancel();
    if (!keepsRoutes) {
      routes.removeAll();
    }
  }

  /** False for a router that has left the domain, whose pages are to die out. */
  boolean isMember(String router) {
    return file.indexOf(router) != Network.NONE || graph.reaches(router);
  }

  boolean isChangingRoutes() {
    return routes.isChanging();
  }

  void onLinkStates() {
    BitSet nowDown = states.linksAtLeast(LinkStatus.DOWN);
    BitSet nowUnsteerable = states.linksAtLeast(LinkStatus.FOREIGN);
    if (!nowDown.equals(down) || !nowUnsteerable.equals(unsteerable)) {
      down = nowDown;
      unsteerable = nowUnsteerable;
      relay.setPaths(file.pathsWithout(unsteerable, delays));
      havePathsChanged = true;
      isGraphStale = true;
      refresh();
    }
  }

  @Override
  public void onPrefix(Name prefix) {
    stale.add(prefix);
    refresher.ringBy(scheduler.now());
  }

  @Override
  public void onRouter(String router) {
    if (held.summaryOf(router) == null ? summarised.remove(router) : summarised.add(router)) {
      int index = file.indexOf(router);
      file.origins().stream()
          .filter(pin -> pin.router() == index)
          .forEach(pin -> onPrefix(pin.prefix()));
    }
    if (settings.isOnHosts()) {
      isGraphStale = true;
      refresher.ringBy(scheduler.now());
      retimer.ringBy(scheduler.now() + DELAY_PATIENCE_NANOS);
    }
  }

  private void refresh() {
    if (isGraphStale) {
      isGraphStale = false;
      RoutingGraph next = newGraph();
      if (!next.routesLike(graph)) {
        doubtAll();
      }
      graph = next;
    }
    slices.run();
  }

  private boolean step() {
    if (isClosed) {
      return false;
    }
    if (!stale.isEmpty()) {
      refreshOne();
      return true;
    }
    // Last, as what was steered is now sent again by the new routes.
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

  private void doubtAll() {
    stale.addAll(file.prefixes());
    stale.addAll(held.prefixes());
  }

  private void refreshOne() {
    PrefixEntry entry = entryOf(Iterables.consumingIterable(stale).iterator().next());
    haveOriginsChanged |= table.put(entry);
    routes.follow(entry);
    listener.onPrefixChanged(entry.prefix);
  }

  private void retime() {
    Map<Integer, Duration> measured = RoutingGraph.measuredDelays(settings, held);
    if (!measured.equals(delays)) {
      delays = measured;
      relay.setPaths(file.pathsWithout(unsteerable, delays));
      isGraphStale = true;
      table.entries().stream()
          .filter(entry -> entry.rows.size() > 1)
          .forEach(entry -> onPrefix(entry.prefix));
      refresh();
      listener.onDelaysChanged();
    }
  }

  private RoutingGraph newGraph() {
    return RoutingGraph.of(
        settings,
        held,
        down,
        links -> links.equals(unsteerable) ? relay.paths() : file.pathsWithout(links, delays));
  }

  private PrefixEntry entryOf(Name prefix) {
    return PrefixEntry.of(prefix, file, held, graph);
  }
}
