package cairn.forwarder.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.network.Network;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What {@link Liveness} knows of one linked router. */
final class Neighbour {
  final int router;
  final String name;

  /** The link's place in the network's list. */
  final int place;

  final Network.Link link;
  final Face face;

  /** Null unless the link's delay is to be measured. */
  final @Nullable DelayEstimate estimate;

  LinkStatus status = LinkStatus.UP;
  String problem = "";
  boolean hasAnotherKey;
  long digest;
  long lastHeard = -1;
  long bytesSent;
  int silentTicks;
  int unanswered;
  int ticksToHello;
  int ticksToMeasure;
  int nextReport;

  Neighbour(DomainSettings settings, int place, OwnAdvertisement said) {
    this.place = place;
    link = settings.network().links().get(place);
    router = link.other(settings.self());
    name = settings.network().name(router);
    Face given = settings.neighbours().get(router);
    checkArgument(given != null, "there is no face to the neighbour %s", name);
    face = requireNonNull(given);
    Duration earlier =
        said.get(name) instanceof LsaEntry.Adjacency was ? was.delay() : Duration.ZERO;
    estimate = settings.isOnHosts() && link.delay().isZero() ? DelayEstimate.ofLink(earlier) : null;
  }

  /** Why it is not up, with what the transport knows of a silence. */
  String why() {
    return status == LinkStatus.DOWN && !face.problem().isEmpty()
        ? problem + ": " + face.problem()
        : problem;
  }

  /** Zero if the file gives the delay. */
  Duration measuredDelay() {
    return estimate == null ? Duration.ZERO : estimate.delay();
  }

  Duration delay() {
    return link.delay().plus(measuredDelay());
  }
}
