package cairn.tools.lab.scenario;

import cairn.forwarder.network.Network;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A failure, a recovery or another change of a router, a link or an origin during a run.
 *
 * @param at from the first measured request, or null for before the warm-up
 * @param target the number of a router, or the place of a link among the network's
 * @param loss for {@link Kind#LINK_LOSS}, the share of packets lost in each direction
 * @param origin the one that starts or stops, at the router {@code target}
 * @param description for reports
 */
public record NetworkEvent(
    @Nullable Duration at,
    Kind kind,
    int target,
    double loss,
    Network.@Nullable Origin origin,
    String description) {
  /** What happens. */
  public enum Kind {
    ROUTER_FAILS,
    ROUTER_RETURNS,
    LINK_FAILS,
    LINK_RETURNS,
    LINK_LOSS,
    ORIGIN_STARTS,
    ORIGIN_STOPS;

    public boolean isOfLink() {
      return this == LINK_FAILS || this == LINK_RETURNS || this == LINK_LOSS;
    }
  }
}
