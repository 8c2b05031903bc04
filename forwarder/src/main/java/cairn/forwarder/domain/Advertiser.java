package cairn.forwarder.domain;

import cairn.forwarder.domain.LsaEntry.Adjacency;
import cairn.forwarder.domain.LsaEntry.Summary;
import cairn.forwarder.network.Network;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import com.google.common.base.Ascii;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Writes this router's advertisement, and has it flooded when it has changed. */
final class Advertiser {
  /** A burst of registrations goes in a few pages, and not in one each. */
  private static final long NANOS_BETWEEN_FLOODS = TimeUnit.MILLISECONDS.toNanos(10);

  private final DomainSettings settings;
  private final OwnAdvertisement own;
  private final OwnPrefixes prefixes;
  private final Liveness liveness;
  private final Flooder flooder;
  private final Scheduler scheduler;
  private final Alarm alarm;
  private final Alarm expiry;
  private String strategies = "";
  private long quietUntil;
  private boolean hasSpoken;
  private boolean isClosed;

  Advertiser(
      DomainSettings settings,
      OwnAdvertisement own,
      OwnPrefixes prefixes,
      Liveness liveness,
      Flooder flooder,
      Scheduler scheduler) {
    this.settings = settings;
    this.own = own;
    this.prefixes = prefixes;
    this.liveness = liveness;
    this.flooder = flooder;
    this.scheduler = scheduler;
    this.alarm = new Alarm(scheduler, new SlicedTask(scheduler, this::step)::run);
    this.expiry = new Alarm(scheduler, this::advertiseSoon);
  }

  String strategies() {
    return strategies;
  }

  void setStrategies(String value) {
    strategies = Ascii.truncate(Words.printable(value), Summary.MAX_STRATEGIES_LENGTH, "...");
  }

  void advertiseSoon() {
    alarm.ringBy(Math.max(scheduler.now(), quietUntil));
  }

  /** After a reload, the links of the new file replace those of the old at once. */
  void start() {
    if (settings.isOnHosts()) {
      describeRouter();
      flooder.publish();
    }
  }

  void close() {
    isClosed = true;
    alarm.cancel();
    expiry.cancel();
  }

  private boolean step() {
    if (isClosed) {
      return false;
    }
    if (prefixes.reviewOne()) {
      return true;
    }
    expiry.ringBy(prefixes.forgetWithdrawn());
    // Where all have one file, nothing need be said as long as that file is right.
    hasSpoken |= settings.isOnHosts() || own.isOutdone() || !prefixes.areAsPinned();
    if (hasSpoken) {
      quietUntil = scheduler.now() + NANOS_BETWEEN_FLOODS;
      describeRouter();
      flooder.publish();
    }
    return false;
  }

  private void describeRouter() {
    Network network = settings.network();
    own.put(
        new Summary(
            network.topologyFingerprint(),
            settings.isOnHosts(),
            settings.isOnHosts() ? strategies : ""));
    if (!settings.isOnHosts()) {
      return;
    }
    Set<String> gone = new HashSet<>(own.neighbours());
    for (Neighbour neighbour : liveness.neighbours()) {
      if (neighbour.status != LinkStatus.DOWN) {
        gone.remove(neighbour.name);
        own.put(
            new Adjacency(
                neighbour.name,
                neighbour.link.weight(),
                flooder.hasCaughtUp(neighbour.router),
                neighbour.measuredDelay()));
      }
    }
    gone.forEach(own::remove);
  }
}
