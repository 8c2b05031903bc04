package cairn.strategies.forwarding;

import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.forwarding.Discovery;
import cairn.forwarder.forwarding.ForwardingStrategy;
import cairn.forwarder.forwarding.PendingInterest;
import cairn.forwarder.forwarding.Upstream;
import java.time.Duration;
import java.util.List;

/**
 * The forwarding strategy {@code self-learning}, which needs no routing protocol. It floods an
 * Interest that has no route. The Data that answers carries a prefix announcement, from which each
 * router on the way learns a route. It follows NFD's self-learning strategy.
 */
final class SelfLearning implements ForwardingStrategy {
  static final ForwardingType TYPE =
      ForwardingType.of(
          "self-learning",
          "floods an Interest that has no route, and learns one from its Data",
          context -> new SelfLearning());

  private static final Duration ROUTE_LIFETIME = Duration.ofMinutes(10);

  @Override
  public void onInterest(PendingInterest interest) {
    Discovery discovery = interest.discovery();
    List<Upstream> upstreams = interest.upstreams();
    if (!upstreams.isEmpty()) {
      upstreams.forEach(discovery::follow);
    } else if (discovery.isAllowed()) {
      discovery.flood();
    } else {
      interest.reject();
    }
  }

  @Override
  public void onData(PendingInterest interest, Upstream from) {
    Discovery discovery = interest.discovery();
    discovery.learn(from, ROUTE_LIFETIME);
    discovery.announce();
  }

  /**
   * Only NoRoute removes a route. Flooding causes Duplicate Nacks, which say nothing about routes.
   */
  @Override
  public void onNack(PendingInterest interest, Upstream from) {
    if (interest.nackReason(from) == PendingInterest.NO_ROUTE) {
      interest.discovery().forget(from);
      if (!interest.isAwaited()) {
        interest.reject();
      }
    }
  }
}
