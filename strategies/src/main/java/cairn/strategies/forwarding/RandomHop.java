package cairn.strategies.forwarding;

import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.forwarding.ForwardingStrategy;
import cairn.forwarder.forwarding.PendingInterest;
import cairn.forwarder.forwarding.Upstream;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * The forwarding strategy {@code random}, which sends every Interest, new or retransmitted, to a
 * next hop chosen uniformly. It follows NFD's random strategy.
 */
record RandomHop(RandomGenerator random) implements ForwardingStrategy {
  static final ForwardingType TYPE =
      ForwardingType.of(
          "random",
          "picks a next hop at random, whatever its cost",
          context -> new RandomHop(context.random()));

  @Override
  public void onInterest(PendingInterest interest) {
    List<Upstream> upstreams = interest.upstreams();
    if (upstreams.isEmpty()) {
      interest.reject();
    } else {
      interest.send(upstreams.get(random.nextInt(upstreams.size())));
    }
  }
}
