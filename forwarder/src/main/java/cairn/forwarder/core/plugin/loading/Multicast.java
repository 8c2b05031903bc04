package cairn.forwarder.core.plugin.loading;

import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.forwarding.ForwardingStrategy;
import cairn.forwarder.forwarding.PendingInterest;
import cairn.forwarder.forwarding.Upstream;

/**
 * The forwarding strategy {@code multicast}, which sends an Interest to every next hop, as in NFD.
 * It sends no Nacks, so an Interest without a route waits for one.
 */
final class Multicast implements ForwardingStrategy {
  static final ForwardingType TYPE =
      ForwardingType.of(
              "multicast", "sends each Interest to every next hop", context -> new Multicast())
          .withVersion(5)
          .withSuppression();

  @Override
  public void onInterest(PendingInterest interest) {
    for (Upstream upstream : interest.upstreams()) {
      if (!interest.isSuppressed(upstream)) {
        interest.send(upstream);
      }
    }
  }

  @Override
  public void onNack(PendingInterest interest, Upstream from) {
    if (!interest.isAwaited()) {
      interest.drop();
    }
  }

  @Override
  public boolean isMulticast() {
    return true;
  }
}
