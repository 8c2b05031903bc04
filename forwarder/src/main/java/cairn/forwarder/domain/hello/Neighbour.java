package cairn.forwarder.domain.hello;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.domain.messaging.LocalRouter;
import cairn.forwarder.network.Network;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A router at the other end of one of this router's links, and the hello protocol's state for it.
 */
public final class Neighbour {
  /** Why a neighbour that is heard does not answer hellos, as far as its packets show. */
  enum Suspicion {
    NONE(
        LinkStatus.FOREIGN,
        12,
        "it is heard, but answers no hellos: it may not be a Cairn router, or its network file may lack this link"),
    ONE_WAY(LinkStatus.DOWN, 5, "it is heard, but it does not hear this router"),
    OTHER_KEY(LinkStatus.FOREIGN, 3, "it has another key"),
    OTHER_RELEASE(
        LinkStatus.FOREIGN,
        3,
        "it runs another release of Cairn, which cannot share a domain with this one; install the same release on both");

    final LinkStatus status;

    /** How many hellos may go unanswered before the link gets that status. */
    final int tolerance;

    final String problem;

    Suspicion(LinkStatus status, int tolerance, String problem) {
      this.status = status;
      this.tolerance = tolerance;
      this.problem = problem;
    }
  }

  public final int router;
  public final String name;
  public final Network.Link link;
  public final Face face;

  /** Null unless the link's delay is being measured. */
  @Nullable DelayEstimate estimate;

  /** The newest hello or reply from the neighbour. */
  @Nullable Hello latest;

  LinkStatus status = LinkStatus.UP;
  String problem = "";
  boolean isLost;
  Suspicion suspicion = Suspicion.NONE;

  /** The face's time of last reception, and its count of bytes sent, at the last tick. */
  long lastHeard = -1;

  long bytesSent;
  int silentTicks;
  int unansweredHellos;
  int ticksToHello;
  int ticksToMeasure;

  Neighbour(LocalRouter local, Network.Link link) {
    this.link = link;
    router = link.other(local.self());
    name = local.network().name(router);
    Face given = local.neighbours().get(router);
    checkArgument(given != null, "there is no face to the neighbour %s", name);
    face = requireNonNull(given);
  }

  /** Has the link's delay measured, starting from an earlier figure or from zero. */
  public void measureDelay(Duration earlier) {
    estimate = DelayEstimate.ofLink(earlier);
  }

  public LinkStatus status() {
    return status;
  }

  /** Why the link is not up, with what the face knows about it; empty if the link is up. */
  public String problem() {
    return status == LinkStatus.DOWN && !face.problem().isEmpty()
        ? problem + ": " + face.problem()
        : problem;
  }

  /** The caching strategies that the neighbour runs; empty if they are not known. */
  public String strategies() {
    return latest == null || isLost ? "" : latest.strategies();
  }

  /** The measured one-way delay; zero if the network file gives the delay. */
  public Duration measuredDelay() {
    return estimate == null ? Duration.ZERO : estimate.delay();
  }

  public Duration delay() {
    return link.delay().plus(measuredDelay());
  }
}
