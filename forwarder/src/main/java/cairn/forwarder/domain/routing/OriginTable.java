package cairn.forwarder.domain.routing;

import cairn.forwarder.core.table.Rib;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.domain.linkstate.OwnPrefixes;
import cairn.forwarder.domain.steering.Origins;
import cairn.forwarder.domain.steering.SteeringRelay;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.Network.Origin;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.PrefixMap;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.util.time.Scheduler;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells where each name leaves the domain, from the origins that the network file pins and the
 * prefixes that routers announce. The FIB, steering and the caching strategies all rely on it.
 */
public final class OriginTable implements Origins {
  /** How long a new prefix may take to reach every router. */
  private static final long SPREADING_NANOS = TimeUnit.SECONDS.toNanos(2);

  /**
   * This router's own route for a prefix in the table.
   *
   * @param parent the prefix without its last component
   * @param directUntil until when this router's requests take that route without asking another
   *     router's cache
   */
  private record OwnRoute(Name parent, long directUntil) {}

  private final Network file;
  private final int self;
  private final SteeringRelay relay;
  private final Rib rib;
  private final Scheduler clock;
  private final NavigableMap<Name, PrefixEntry> entries = new TreeMap<>();
  private final PrefixMap<PrefixEntry> served = new PrefixMap<>();

  /** The prefixes that the domain knows of, but for which no producer is in reach. */
  private final PrefixMap<PrefixEntry> orphaned = new PrefixMap<>();

  private final Map<Name, OwnRoute> ownRoutes = new HashMap<>();

  private @Nullable List<Origin> origins;

  OriginTable(SteeringRelay relay, Rib rib, Scheduler clock) {
    this.file = relay.network();
    this.self = relay.self();
    this.relay = relay;
    this.rib = rib;
    this.clock = clock;
  }

  /**
   * The origin nearest to the router {@code from}, for the longest prefix that has a producer in
   * reach. Failing that, it is an origin that is vacant or out of reach. It is null if there is
   * none, or if this router's network file lacks the origin's router.
   */
  @Override
  public @Nullable Origin originOf(Name name, int from) {
    PrefixEntry entry = served.longestMatch(name);
    if (entry == null) {
      PrefixEntry lost = orphaned.longestMatch(name);
      return lost == null ? null : PrefixEntry.nearest(lost.rows, file, file.paths(), self);
    }
    Origin nearest =
        entry.serving.size() == 1 || from == self || from == Network.NONE
            ? null
            : PrefixEntry.nearest(entry.serving, file, relay.paths(), from);
    Origin origin = nearest == null ? entry.serving.get(0).origin() : nearest;
    return origin.router() == Network.NONE ? null : origin;
  }

  /**
   * Whether the Interest's producer has gone and no shorter prefix takes over, so that only a store
   * can answer it. An Interest with a forwarding hint is judged by the hint's names.
   */
  @Override
  public boolean isOrphaned(Interest interest) {
    if (orphaned.size() == 0) {
      return false;
    }
    List<Name> hint = interest.forwardingHint();
    return hint.isEmpty() ? isOrphaned(interest.name()) : hint.stream().anyMatch(this::isOrphaned);
  }

  private boolean isOrphaned(Name name) {
    return orphaned.longestMatch(name) != null
        && served.longestMatch(name) == null
        && Scopes.isContent(name);
  }

  /**
   * Whether a request should take this router's own route for the origin's prefix instead of being
   * steered. Another router's cache would send a miss elsewhere if the route is not announced, or
   * if it is so new that the cache may still know only a shorter prefix. A local application under
   * a shorter prefix is always asked directly.
   */
  @Override
  public boolean hasOwnRoute(Origin origin) {
    OwnRoute own = ownRoutes.isEmpty() ? null : ownRoutes.get(origin.prefix());
    return own != null
        && (origin.router() != self
            || (clock.now() < own.directUntil()
                && origin.prefix().size() > 0
                && served.longestMatch(own.parent()) != null));
  }

  /** The cost of reaching exactly this prefix, if it has an origin that is not a last resort. */
  public OptionalLong internalCost(Name prefix) {
    PrefixEntry entry = served.get(prefix);
    return entry == null ? OptionalLong.empty() : entry.internalCost();
  }

  /**
   * The origins that have a producer in reach: the pinned ones in the file's order, then the others
   * by prefix.
   */
  public List<Origin> origins() {
    if (origins == null) {
      Map<Name, Integer> places = new HashMap<>();
      file.prefixes().forEach(prefix -> places.put(prefix, places.size()));
      origins =
          entries.values().stream()
              .sorted(
                  Comparator.<PrefixEntry>comparingInt(
                      entry -> places.getOrDefault(entry.prefix, places.size())))
              .flatMap(entry -> entry.origins().stream())
              .toList();
    }
    return origins;
  }

  /**
   * A row for each origin, by prefix and then nearest first. The table may change while it is read.
   */
  public Stream<PrefixStatus> statusesUnder(Name prefix) {
    return Stream.iterate(
            entries.ceilingEntry(prefix),
            each -> each != null && prefix.isPrefixOf(each.getKey()),
            each -> entries.higherEntry(each.getKey()))
        .flatMap(each -> each.getValue().statuses());
  }

  public int size() {
    return entries.size();
  }

  Collection<PrefixEntry> entries() {
    return entries.values();
  }

  /**
   * Adds, replaces or removes the entry of a prefix, and returns whether that changed {@link
   * #origins}.
   */
  @CanIgnoreReturnValue
  boolean put(PrefixEntry entry) {
    Name prefix = entry.prefix;
    PrefixEntry old = entry.rows.isEmpty() ? entries.remove(prefix) : entries.put(prefix, entry);
    served.remove(prefix);
    orphaned.remove(prefix);
    if (!entry.rows.isEmpty() || entry.isWithdrawn) {
      (entry.serving.isEmpty() ? orphaned : served).put(prefix, entry);
    }
    noteOwnRoute(entry);
    boolean hasChanged = !entry.origins().equals(old == null ? List.of() : old.origins());
    origins = hasChanged ? null : origins;
    return hasChanged;
  }

  private void noteOwnRoute(PrefixEntry entry) {
    Name prefix = entry.prefix;
    List<RibRoute> exits = OwnPrefixes.exits(rib, prefix).toList();
    if (entry.rows.isEmpty()
        || exits.isEmpty()
        || (entry.isServedHere() && entry.serving.get(0).isPinned())) {
      ownRoutes.remove(prefix);
    } else if (!ownRoutes.containsKey(prefix)) {
      boolean isApplication = exits.stream().anyMatch(route -> route.face().isLocal());
      ownRoutes.put(
          prefix,
          new OwnRoute(
              prefix.prefix(Math.max(0, prefix.size() - 1)),
              isApplication ? Long.MAX_VALUE : clock.now() + SPREADING_NANOS));
    }
  }
}
