package cairn.forwarder.core.pipeline;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.forwarding.Discovery;
import cairn.forwarder.forwarding.Upstream;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The actions with which a strategy such as NFD's self-learning finds routes for one PIT entry. */
final class RouteDiscovery implements Discovery {
  private final ForwarderContext context;
  private final PendingInterestView interest;
  private final PitEntry entry;
  private final byte @Nullable [] arrived;

  /** {@code arrived} is the announcement that came with the entry's Data. */
  RouteDiscovery(
      ForwarderContext context,
      PendingInterestView interest,
      PitEntry entry,
      byte @Nullable [] arrived) {
    this.context = context;
    this.interest = interest;
    this.entry = entry;
    this.arrived = arrived;
  }

  @Override
  public boolean isAllowed() {
    for (InRecord in = entry.firstIn(); in != null; in = in.next()) {
      if (!in.headers().nonDiscovery) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void flood() {
    for (Face face : context.faces().all()) {
      if (!face.isLocal()) {
        interest.send(face, FibForwarding.SendMode.UNCHANGED);
      }
    }
  }

  @Override
  public void follow(Upstream upstream) {
    interest.send(PendingInterestView.faceOf(upstream), FibForwarding.SendMode.NON_DISCOVERY);
  }

  @Override
  public void learn(Upstream from, Duration lifetime) {
    if (arrived != null) {
      routes().learn(arrived, interest.dataName(), PendingInterestView.faceOf(from), lifetime);
    }
  }

  @Override
  public void announce() {
    for (InRecord in = entry.firstIn(); in != null; in = in.next()) {
      if (in.seeksRoute()) {
        entry.setAnnouncement(
            arrived != null ? arrived : routes().announcementFor(interest.dataName()));
        return;
      }
    }
  }

  @Override
  public void forget(Upstream upstream) {
    routes().forget(interest.name(), PendingInterestView.faceOf(upstream));
  }

  private AnnouncedRoutes routes() {
    return context.rules().announcedRoutes();
  }
}
