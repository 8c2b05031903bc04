package cairn.forwarder.daemon;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.table.Rib;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.daemon.config.RouterConfig.StaticRoute;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Updates the RIB's static routes to match the config. There may be millions, so it works in slices
 * between packets.
 */
final class ConfiguredRoutes {
  private record Hop(Name prefix, Face face) {}

  private final Rib rib;
  private final SlicedTask task;

  /** The installed routes, each with the generation of the last config that had it. */
  private final Map<Hop, Integer> installed = new HashMap<>();

  private Iterator<Runnable> steps = Collections.emptyIterator();
  private int generation;

  ConfiguredRoutes(Rib rib, Scheduler scheduler) {
    this.rib = rib;
    this.task = new SlicedTask(scheduler, this::step);
  }

  /**
   * Starts an update, in place of any that is under way. Old routes are removed before new ones are
   * added, so the RIB stays within its limit. A route whose peer has no face yet is left out.
   */
  void changeTo(List<StaticRoute> routes, Map<FaceUri, Face> faces, Runnable whenDone) {
    generation++;
    Iterable<StaticRoute> usable =
        Iterables.filter(routes, route -> faces.containsKey(route.via()));
    Function<StaticRoute, Hop> hopOf =
        route -> new Hop(route.prefix(), requireNonNull(faces.get(route.via())));
    Iterable<Runnable> keep =
        Iterables.transform(
            usable, route -> () -> installed.replace(hopOf.apply(route), generation));
    Iterable<Runnable> add =
        Iterables.transform(usable, route -> () -> install(hopOf.apply(route), route.cost()));
    steps = Iterables.concat(keep, this::removals, add, List.of(whenDone)).iterator();
    task.run();
  }

  /** Finishes the update at once, for a router that is not forwarding yet. */
  void finish() {
    steps.forEachRemaining(Runnable::run);
  }

  private boolean step() {
    if (!steps.hasNext()) {
      return false;
    }
    steps.next().run();
    return true;
  }

  private Iterator<Runnable> removals() {
    Iterator<Map.Entry<Hop, Integer>> each = installed.entrySet().iterator();
    return Iterators.transform(
        each,
        entry ->
            () -> {
              if (entry.getValue() != generation) {
                Hop old = entry.getKey();
                each.remove();
                rib.unregister(old.prefix(), old.face(), RibRoute.ORIGIN_STATIC);
              }
            });
  }

  private void install(Hop hop, long cost) {
    installed.put(hop, generation);
    RibRoute wanted = RibRoute.fixed(hop.face(), cost);
    if (!rib.routes(hop.prefix()).contains(wanted)) {
      rib.register(hop.prefix(), wanted);
    }
  }
}
