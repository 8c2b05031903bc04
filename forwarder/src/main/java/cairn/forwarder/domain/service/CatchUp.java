package cairn.forwarder.domain.service;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.domain.DomainSettings;
import cairn.forwarder.network.Network;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds the store of a router that may have missed a purge, until it has its neighbours' logs.
 *
 * <p>After a start, only the disk is held, because memory is empty. The router waits for each
 * neighbour's log, but for no longer than the dead interval. It must also be <em>current</em>: it
 * has the log of a neighbour that is current, or, if the whole domain is starting, those of more
 * than half of the routers. One of those has each purge that more than half have confirmed.
 *
 * <p>After the process has been suspended, both tiers are held until the neighbours have answered.
 */
final class CatchUp {
  private static final Logger LOG = LoggerFactory.getLogger(CatchUp.class);
  private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /** A router that has not run for this long counts as having been suspended. */
  private static final long LEASE_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final Scheduler clock;
  private final ContentStore store;
  private final Alarm ticker;
  private final Set<Integer> awaited = new HashSet<>();

  /** The routers whose logs have reached this one, directly or through others. */
  private final BitSet contacts = new BitSet();

  private @Nullable DomainSettings domain;
  private @Nullable PurgeFlooder flooder;
  private long round;
  private long waitEnds;
  private long lastTick;
  private boolean isCurrent;
  private boolean hasCurrentNeighbour;
  private boolean wasSuspended;
  private boolean servesAlone;

  CatchUp(Scheduler clock, ContentStore store, long firstRound) {
    this.clock = clock;
    this.store = store;
    this.round = firstRound;
    this.ticker = new Alarm(clock, this::tick);
  }

  void join(DomainSettings next, PurgeFlooder nextFlooder) {
    domain = next;
    flooder = nextFlooder;
    contacts.clear();
    round++;
    lastTick = clock.now();
    await(isCurrent ? Set.of() : next.neighbours().keySet());
    tick();
  }

  /** A lone router has nobody to ask, and misses no purge. */
  void leave() {
    domain = null;
    flooder = null;
    isCurrent = true;
    wasSuspended = false;
    ticker.cancel();
    store.embargo().serveUntil(Long.MAX_VALUE, false);
  }

  void close() {
    ticker.cancel();
  }

  /** Whether the disk is served after the dead interval, even if the router is not current. */
  void setServesAlone(boolean value) {
    servesAlone = value;
  }

  /** A number that changes whenever this router needs to hear from its neighbours anew. */
  long round() {
    return round;
  }

  boolean isCurrent() {
    return isCurrent;
  }

  BitSet contacts() {
    return contacts;
  }

  void onWholeLog(int neighbour, boolean isNeighbourCurrent, BitSet itsContacts) {
    awaited.remove(neighbour);
    hasCurrentNeighbour |= isNeighbourCurrent;
    update(itsContacts);
  }

  private void await(Set<Integer> neighbours) {
    awaited.clear();
    awaited.addAll(neighbours);
    waitEnds = clock.now() + requireNonNull(domain).deadInterval().toNanos();
  }

  private void tick() {
    ticker.ringBy(clock.now() + TICK_NANOS);
    if (clock.now() - lastTick >= LEASE_NANOS) {
      wasSuspended = true;
      round++;
      await(isCurrent ? requireNonNull(flooder).adjacentRouters() : Set.copyOf(awaited));
      requireNonNull(flooder).flood(List.of(), Network.NONE);
    }
    lastTick = clock.now();
    if (!awaited.isEmpty() && clock.now() >= waitEnds) {
      awaited.clear();
      update(new BitSet());
      if (store.disk().isPresent() && store.embargo().holdsDisk()) {
        LOG.warn(
            "the disk store is not served until more of the domain is reached, as a purge may have been missed");
      }
    } else {
      update(new BitSet());
    }
  }

  private void update(BitSet moreContacts) {
    DomainSettings in = requireNonNull(domain);
    if (!isCurrent) {
      int before = contacts.cardinality();
      contacts.or(moreContacts);
      if (awaited.isEmpty()) {
        contacts.set(in.self());
        isCurrent = hasCurrentNeighbour || 2 * contacts.cardinality() > in.network().size();
      }
      if (isCurrent || contacts.cardinality() > before) {
        requireNonNull(flooder).flood(List.of(), Network.NONE);
      }
    }
    wasSuspended &= !awaited.isEmpty();
    store
        .embargo()
        .serveUntil(
            wasSuspended ? clock.now() : lastTick + LEASE_NANOS,
            !isCurrent && !(servesAlone && awaited.isEmpty()));
  }
}
