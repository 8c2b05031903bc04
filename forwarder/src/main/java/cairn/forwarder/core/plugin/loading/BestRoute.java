package cairn.forwarder.core.plugin.loading;

import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.forwarding.ForwardingStrategy;
import cairn.forwarder.forwarding.PendingInterest;
import cairn.forwarder.forwarding.PendingInterest.Attempt;
import cairn.forwarder.forwarding.Upstream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The forwarding strategy {@code best-route}, which is the default, as in NFD. It sends an Interest
 * to the cheapest next hop, and a retransmission to the next cheapest that is not being tried.
 */
final class BestRoute implements ForwardingStrategy {
  static final ForwardingType TYPE =
      ForwardingType.of(
              "best-route",
              "uses the cheapest next hop, and tries another for a retransmission",
              context -> new BestRoute())
          .withVersion(5)
          .withSuppression();

  @Override
  public void onInterest(PendingInterest interest) {
    List<Upstream> upstreams = interest.upstreams();
    if (interest.canJoin() && (interest.isSuppressed() || !hasNewBest(interest, upstreams))) {
      return;
    }
    Upstream chosen = choose(interest, upstreams, /* reachable= */ true);
    if (chosen == null) {
      chosen = choose(interest, upstreams, /* reachable= */ false);
    }
    if (chosen != null) {
      interest.send(chosen);
    } else if (!interest.isAwaited()) {
      interest.reject();
    }
  }

  /**
   * Whether the Interest has not been sent to what is now the best next hop, because routes have
   * changed.
   */
  private static boolean hasNewBest(PendingInterest interest, List<Upstream> upstreams) {
    for (Upstream upstream : upstreams) {
      if (upstream.isReachable()) {
        return interest.attempt(upstream) == Attempt.UNTRIED;
      }
    }
    return false;
  }

  /** The cheapest next hop that is not already being tried, or else the one tried longest ago. */
  private static @Nullable Upstream choose(
      PendingInterest interest, List<Upstream> upstreams, boolean reachable) {
    Upstream oldest = null;
    for (int i = 0; i < upstreams.size(); i++) {
      Upstream upstream = upstreams.get(i);
      if (upstream.isReachable() != reachable) {
        continue;
      }
      Attempt attempt = interest.attempt(upstream);
      if (attempt != Attempt.AWAITED && attempt != Attempt.NACKED) {
        return upstream;
      }
      if (oldest == null || interest.sentAt(upstream) < interest.sentAt(oldest)) {
        oldest = upstream;
      }
    }
    return oldest;
  }
}
