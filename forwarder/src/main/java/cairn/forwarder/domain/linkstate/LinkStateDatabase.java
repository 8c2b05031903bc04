package cairn.forwarder.domain.linkstate;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.domain.linkstate.LsaEntry.Adjacency;
import cairn.forwarder.domain.linkstate.LsaEntry.OfPrefix;
import cairn.forwarder.domain.linkstate.LsaEntry.Served;
import cairn.forwarder.domain.linkstate.LsaEntry.Summary;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.accounting.Limits;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What every router last advertised, including this one. It outlasts a reload.
 *
 * <p>Advertisements do not expire. Those of routers that are out of reach are kept, so that their
 * prefixes stay known and a partition heals by flooding only what has changed.
 */
public final class LinkStateDatabase {
  /** Hears what a new LSA has changed. */
  public interface Listener {
    void onPrefixChanged(Name prefix);

    /** Some router's summary or links have changed. */
    void onLinksChanged();
  }

  /** A prefix entry, with the router and the number of the LSA that it stands in. */
  public record Listing(String router, int lsa, OfPrefix entry) {}

  final OwnAdvertisement own;

  private final long incarnation;
  private final ConvergedState initial;
  private final Counters counters;
  private final Limits limits;
  private final OverlayMap<String, Advertisement> byRouter;
  private final OverlayMap<Name, List<Listing>> byPrefix;

  /** The LSAs with prefixes that were ignored for being over limits.prefixes. */
  private final Set<Lsa.Id> overLimit = new LinkedHashSet<>();

  /**
   * @param unique a number other than 0 that this router has not used before
   */
  public LinkStateDatabase(
      String self, long unique, ConvergedState initial, Counters counters, Limits limits) {
    this.own = new OwnAdvertisement(self);
    this.incarnation = initial.equals(ConvergedState.NONE) ? unique : ConvergedState.INCARNATION;
    this.initial = initial;
    this.counters = counters;
    this.limits = limits;
    byRouter = new OverlayMap<>(initial.byRouter);
    byPrefix = new OverlayMap<>(initial.byPrefix);
    lsasOf(self).forEach(own::restore);
  }

  /** The name of this router. */
  public String self() {
    return own.router();
  }

  /** A number that differs after a restart, so neighbours can tell that the database was lost. */
  public long incarnation() {
    return incarnation;
  }

  Set<String> routers() {
    return byRouter.keys();
  }

  /**
   * The routers whose advertisements may be missing, or say something other than that all their
   * links in this network are up. In a lab run these are only the few that have flooded a change.
   */
  public Set<String> routersToExamine(Network network) {
    return initial.isOf(network)
        ? byRouter.changedKeys()
        : Sets.union(new LinkedHashSet<>(network.names()), routers());
  }

  public Set<Name> prefixes() {
    return byPrefix.keys();
  }

  /**
   * A router may have two listings of a prefix while that moves from one of its LSAs to another.
   */
  public List<Listing> listingsOf(Name prefix) {
    return Objects.requireNonNullElse(byPrefix.get(prefix), List.of());
  }

  Collection<Lsa> lsasOf(String router) {
    Advertisement advertisement = byRouter.get(router);
    return advertisement == null ? List.of() : advertisement.lsas.values();
  }

  @Nullable Lsa get(Lsa.Id id) {
    Advertisement advertisement = byRouter.get(id.router());
    return advertisement == null ? null : advertisement.lsas.get(id.number());
  }

  /** Null if the router's advertisement has not arrived. */
  public @Nullable Summary summaryOf(String router) {
    Advertisement advertisement = byRouter.get(router);
    return advertisement == null ? null : advertisement.summary();
  }

  /**
   * The router's links that are not down, by neighbour. Null if its advertisement has not arrived.
   */
  public @Nullable Map<String, Adjacency> linksOf(String router) {
    Advertisement advertisement = byRouter.get(router);
    return advertisement == null ? null : advertisement.links();
  }

  /** Adds an LSA, in place of any other version of it. */
  void put(Lsa lsa, Listener listener) {
    String router = lsa.id.router();
    Advertisement advertisement = byRouter.get(router);
    if (advertisement == null) {
      if (byRouter.changedKeys().size() >= 2 * Network.MAX_ROUTERS) {
        counters.warn(
            Counter.MESSAGES_REFUSED, () -> "refused an advertisement: too many routers have one");
        return;
      }
      advertisement = new Advertisement();
    } else if (!byRouter.changedKeys().contains(router)) {
      advertisement = advertisement.copy();
    }
    byRouter.put(router, advertisement);
    Lsa old = advertisement.lsas.get(lsa.id.number());
    Set<OfPrefix> before = old == null ? Set.of() : unlist(advertisement, old);
    Set<OfPrefix> after = list(advertisement, lsa);
    boolean haveLinksChanged = advertisement.put(lsa);
    Sets.symmetricDifference(before, after)
        .forEach(entry -> listener.onPrefixChanged(entry.prefix()));
    if (haveLinksChanged) {
      listener.onLinksChanged();
    }
  }

  /** Tries again to take the prefixes that were over the limit, which may have been raised. */
  public void retryRefused(Listener listener) {
    List.copyOf(overLimit).forEach(id -> put(requireNonNull(get(id)), listener));
  }

  /** Drops the advertisement of a router that has left the domain. */
  public void forget(String router, Listener listener) {
    Advertisement advertisement =
        Objects.requireNonNullElseGet(byRouter.get(router), Advertisement::new).copy();
    byRouter.remove(router);
    for (Lsa lsa : advertisement.lsas.values()) {
      unlist(advertisement, lsa).forEach(entry -> listener.onPrefixChanged(entry.prefix()));
    }
  }

  /** Enters an LSA's prefixes in the index, and returns those that were within the limit. */
  private Set<OfPrefix> list(Advertisement advertisement, Lsa lsa) {
    Set<OfPrefix> listed = new LinkedHashSet<>();
    for (OfPrefix entry : Iterables.filter(lsa.entries, OfPrefix.class)) {
      if (advertisement.countLike(entry) < limits.get(Limit.PREFIXES)) {
        advertisement.addToCount(entry, 1);
        List<Listing> listings = new ArrayList<>(listingsOf(entry.prefix()));
        listings.add(new Listing(lsa.id.router(), lsa.id.number(), entry));
        byPrefix.put(entry.prefix(), List.copyOf(listings));
        listed.add(entry);
      } else if (entry instanceof Served) {
        overLimit.add(lsa.id);
        counters.warn(
            Counter.PREFIXES_FULL,
            () ->
                "ignored %s from %s: it is over limits.prefixes"
                    .formatted(entry.prefix(), lsa.id.router()));
      }
    }
    return listed;
  }

  /** Takes an LSA's prefixes out of the index, and returns those that were in it. */
  private Set<OfPrefix> unlist(Advertisement advertisement, Lsa lsa) {
    overLimit.remove(lsa.id);
    Set<OfPrefix> unlisted = new LinkedHashSet<>();
    for (OfPrefix entry : Iterables.filter(lsa.entries, OfPrefix.class)) {
      List<Listing> listings = new ArrayList<>(listingsOf(entry.prefix()));
      if (listings.remove(new Listing(lsa.id.router(), lsa.id.number(), entry))) {
        advertisement.addToCount(entry, -1);
        unlisted.add(entry);
        if (listings.isEmpty()) {
          byPrefix.remove(entry.prefix());
        } else {
          byPrefix.put(entry.prefix(), List.copyOf(listings));
        }
      }
    }
    return unlisted;
  }
}
