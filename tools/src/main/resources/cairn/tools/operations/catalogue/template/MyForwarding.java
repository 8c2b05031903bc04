package @package@;

import cairn.forwarder.caching.ForwardingContext;
import cairn.forwarder.forwarding.*;
import java.time.Duration;
import java.util.*;

/** Tries each next hop of a prefix once, and then keeps to the one that answers fastest. */
final class MyForwarding implements ForwardingStrategy {
  private final ForwardingContext context;
  private final Measurements<Map<Long, Long>> roundTrips;

  MyForwarding(ForwardingContext context) {
    this.context = context;
    roundTrips = new Measurements<>(context::now, Duration.ofMinutes(1), HashMap::new);
  }

  public void onInterest(PendingInterest interest) {
    if (interest.upstreams().isEmpty()) {
      interest.reject();
    } else if (!interest.canJoin()) {
      Map<Long, Long> known = roundTrips.renew(interest.routePrefix());
      Upstream fastest =
          Collections.min(
              interest.upstreams(), Comparator.comparing(up -> known.getOrDefault(up.id(), 0L)));
      // It seems slower with each Interest that it has not answered yet.
      known.merge(fastest.id(), 1_000_000_000L, (last, guess) -> last + last / 8);
      interest.send(fastest);
    }
  }

  public void onData(PendingInterest interest, Upstream from) {
    roundTrips.renew(interest.routePrefix()).put(from.id(), context.now() - interest.sentAt(from));
  }
}
