package cairn.forwarder.domain.linkstate;

import cairn.forwarder.domain.hello.LinkStatus;
import cairn.forwarder.domain.hello.Neighbour;
import cairn.forwarder.domain.linkstate.LsaEntry.Adjacency;
import cairn.forwarder.domain.linkstate.LsaEntry.Summary;
import cairn.forwarder.network.Network;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Keeps this router's advertisement up to date with its links and prefixes, and has each change
 * flooded.
 */
public final class Advertiser implements Flooder.Listener {
  /** The pause after a flood, which lets a burst of registrations share a few LSAs. */
  private static final long NANOS_BETWEEN_FLOODS = TimeUnit.MILLISECONDS.toNanos(10);

  private final Summary summary;
  private final OwnAdvertisement own;
  private final OwnPrefixes prefixes;
  private final Collection<Neighbour> neighbours;
  private final Flooder flooder;
  private final Scheduler scheduler;
  private final Alarm alarm;
  private final Alarm expiry;
  private long quietUntil;
  private boolean isClosed;

  public Advertiser(
      Network network,
      LinkStateDatabase database,
      OwnPrefixes prefixes,
      Collection<Neighbour> neighbours,
      Flooder flooder,
      Scheduler scheduler) {
    this.summary = new Summary(network.topologyFingerprint());
    this.own = database.own;
    this.prefixes = prefixes;
    this.neighbours = neighbours;
    this.flooder = flooder;
    this.scheduler = scheduler;
    this.alarm = new Alarm(scheduler, new SlicedTask(scheduler, this::step)::run);
    this.expiry = new Alarm(scheduler, this::advertiseSoon);
  }

  /**
   * Advertises the links at once, so that after a reload those of the old network file are gone.
   */
  public void start() {
    publish();
  }

  public void close() {
    isClosed = true;
    alarm.cancel();
    expiry.cancel();
  }

  public void advertiseSoon() {
    alarm.ringBy(Math.max(scheduler.now(), quietUntil));
  }

  /**
   * Floods the loss of a link without the usual pause, because packets are lost until the routes
   * change. The link is advertised again when it is up and the neighbour has all LSAs.
   */
  public void withdrawLink(Neighbour neighbour) {
    own.remove(neighbour.name);
    alarm.ringBy(scheduler.now());
  }

  @Override
  public void onSynchronisationChanged() {
    advertiseSoon();
  }

  @Override
  public void onOwnLsa(Lsa lsa, boolean isNewer) {
    if (isNewer) {
      own.supersede(lsa);
    }
    prefixes.inherit(lsa);
    advertiseSoon();
  }

  private boolean step() {
    if (isClosed) {
      return false;
    }
    if (prefixes.reviewOne()) {
      return true;
    }
    expiry.ringBy(prefixes.forgetWithdrawn());
    publish();
    return false;
  }

  private void publish() {
    boolean isFirst = own.get(summary.subject()) == null;
    own.put(summary);
    Set<String> gone = new HashSet<>(own.neighbours());
    for (Neighbour neighbour : neighbours) {
      boolean isSynchronised = flooder.isSynchronised(neighbour.router);
      // A link that comes back is left out until the neighbour has all LSAs, so that it costs one
      // flood.
      boolean isComingBack =
          neighbour.status() == LinkStatus.UP
              && !isSynchronised
              && !isFirst
              && !gone.contains(neighbour.name);
      boolean isUsable = neighbour.status() != LinkStatus.DOWN && !isComingBack;
      neighbour.face.setPeerDown(!isUsable);
      if (isUsable) {
        gone.remove(neighbour.name);
        own.put(
            new Adjacency(
                neighbour.name,
                neighbour.link.weight(),
                neighbour.status() == LinkStatus.FOREIGN,
                isSynchronised,
                neighbour.measuredDelay()));
      }
    }
    gone.forEach(own::remove);
    List<Lsa> changed = own.takeChanged();
    if (!changed.isEmpty()) {
      quietUntil = scheduler.now() + NANOS_BETWEEN_FLOODS;
      flooder.flood(changed);
    }
  }
}
