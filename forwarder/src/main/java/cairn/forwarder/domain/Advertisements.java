package cairn.forwarder.domain;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.domain.LsaEntry.Adjacency;
import cairn.forwarder.domain.LsaEntry.OfPrefix;
import cairn.forwarder.domain.LsaEntry.Served;
import cairn.forwarder.domain.LsaEntry.Summary;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.accounting.Limits;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What every router last advertised, this one included. Those of routers that cannot be reached are
 * kept, so that a partition heals with no more than what changed. It outlasts a reload.
 */
final class Advertisements {
  /** Hears what a new page has changed. */
  interface Listener {
    void onPrefix(Name prefix);

    /** The router's summary or links. */
    void onRouter(String router);
  }

  /** A prefix, and the page that lists it. While it moves between pages, two may. */
  record Listed(Lsa.Id page, OfPrefix entry) {}

  /** Drawn when the router starts, so that neighbours can tell that it has lost its pages. */
  final long incarnation;

  final OwnAdvertisement own;

  private final Counters counters;
  private final Limits limits;
  private final Map<String, Advertisement> byRouter = new TreeMap<>();
  private final Map<Name, List<Listed>> byPrefix = new LinkedHashMap<>();
  private final Set<Lsa.Id> overLimit = new LinkedHashSet<>();

  Advertisements(String self, long incarnation, Counters counters, Limits limits) {
    this.own = new OwnAdvertisement(self);
    this.incarnation = incarnation;
    this.counters = counters;
    this.limits = limits;
  }

  Set<String> routers() {
    return byRouter.keySet();
  }

  Set<Name> prefixes() {
    return byPrefix.keySet();
  }

  List<Listed> listingsOf(Name prefix) {
    return byPrefix.getOrDefault(prefix, List.of());
  }

  Collection<Lsa> pagesOf(String router) {
    Advertisement held = byRouter.get(router);
    return held == null ? List.of() : held.pages.values();
  }

  @Nullable Lsa page(Lsa.Id id) {
    Advertisement held = byRouter.get(id.router());
    return held == null ? null : held.pages.get(id.number());
  }

  /** Null for a router that serves what the network file says. */
  @Nullable Summary summaryOf(String router) {
    Advertisement held = byRouter.get(router);
    return held == null ? null : held.summary();
  }

  /** Null for a router whose links are those of the network file. */
  @Nullable Map<String, Adjacency> linksOf(String router) {
    Advertisement held = byRouter.get(router);
    return held == null ? null : held.links();
  }

  /** Takes a page in place of any that it holds. */
  void put(Lsa page, Listener listener) {
    if (byRouter.size() >= NetworkBuilder.MAX_ROUTERS * 2
        && !byRouter.containsKey(page.id.router())) {
      counters.warn(
          Counter.MESSAGES_REFUSED, () -> "refused an advertisement: too many routers have one");
      return;
    }
    Advertisement held = byRouter.computeIfAbsent(page.id.router(), router -> new Advertisement());
    Lsa old = held.pages.get(page.id.number());
    Set<OfPrefix> before = old == null ? Set.of() : unlist(held, old);
    Set<OfPrefix> after = list(held, page);
    boolean isRouterChanged = held.put(page);
    Sets.symmetricDifference(before, after).forEach(served -> listener.onPrefix(served.prefix()));
    if (isRouterChanged) {
      listener.onRouter(page.id.router());
    }
  }

  /** Takes in what was over the limit, which may have been raised. */
  void retryRefused(Listener listener) {
    List.copyOf(overLimit).forEach(id -> put(requireNonNull(page(id)), listener));
  }

  void forget(String router, Listener listener) {
    Advertisement held = requireNonNull(byRouter.remove(router));
    for (Lsa page : held.pages.values()) {
      unlist(held, page).forEach(served -> listener.onPrefix(served.prefix()));
    }
  }

  private Set<OfPrefix> list(Advertisement held, Lsa page) {
    Set<OfPrefix> listed = new LinkedHashSet<>();
    for (OfPrefix served : Iterables.filter(page.statements, OfPrefix.class)) {
      if ((served instanceof Served ? held.prefixes : held.withdrawn)
          < limits.get(Limit.PREFIXES)) {
        held.count(served, 1);
        byPrefix
            .computeIfAbsent(served.prefix(), key -> new ArrayList<>(1))
            .add(new Listed(page.id, served));
        listed.add(served);
      } else if (served instanceof Served) {
        overLimit.add(page.id);
        counters.warn(
            Counter.PREFIXES_FULL,
            () ->
                "ignored "
                    + served.prefix()
                    + " from "
                    + page.id.router()
                    + ": it is over limits.prefixes");
      }
    }
    return listed;
  }

  private Set<OfPrefix> unlist(Advertisement held, Lsa page) {
    overLimit.remove(page.id);
    Set<OfPrefix> unlisted = new LinkedHashSet<>();
    for (OfPrefix served : Iterables.filter(page.statements, OfPrefix.class)) {
      List<Listed> listings = byPrefix.get(served.prefix());
      if (listings != null && listings.remove(new Listed(page.id, served))) {
        held.count(served, -1);
        unlisted.add(served);
        if (listings.isEmpty()) {
          byPrefix.remove(served.prefix());
        }
      }
    }
    return unlisted;
  }
}
