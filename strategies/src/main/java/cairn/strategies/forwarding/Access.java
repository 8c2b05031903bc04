package cairn.strategies.forwarding;

import cairn.forwarder.caching.ForwardingContext;
import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.forwarding.ForwardingStrategy;
import cairn.forwarder.forwarding.Measurements;
import cairn.forwarder.forwarding.PendingInterest;
import cairn.forwarder.forwarding.Upstream;
import cairn.forwarder.packet.Name;
import com.google.common.cache.CacheBuilder;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * The forwarding strategy {@code access}, meant for the last hop to producers whose routes are
 * imprecise. It first sends an Interest to all next hops. Later Interests under the same prefix go
 * to the next hop that last answered, and to the others only if that one is late. It follows NFD's
 * access strategy.
 */
final class Access implements ForwardingStrategy {
  static final ForwardingType TYPE =
      ForwardingType.of(
          "access",
          "uses the next hop that last answered, or all next hops if there is none or it is late",
          Access::new);

  private static final long SUPPRESSION_NANOS = 100_000_000;
  private static final Duration MEMORY = Duration.ofSeconds(8);
  private static final int MAX_FACES = 4096;

  private static final class LastAnswer {
    long face;
    RoundTrips roundTrips = RoundTrips.UNKNOWN;
  }

  private final ForwardingContext context;
  private final Measurements<LastAnswer> byPrefix;
  private final Map<Long, RoundTrips> byFace =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumSize(MAX_FACES)
          .<Long, RoundTrips>build()
          .asMap();

  private Access(ForwardingContext context) {
    this.context = context;
    this.byPrefix = new Measurements<>(context::now, MEMORY, LastAnswer::new);
  }

  @Override
  public void onInterest(PendingInterest interest) {
    List<Upstream> upstreams = interest.upstreams();
    if (interest.isAwaited()) {
      long lastSent = upstreams.stream().mapToLong(interest::sentAt).max().orElse(-1);
      if (lastSent < 0 || context.now() - lastSent >= SUPPRESSION_NANOS) {
        upstreams.forEach(interest::send);
      }
    } else if (upstreams.isEmpty()) {
      interest.drop();
    } else if (!askLastToAnswer(interest, upstreams)) {
      upstreams.forEach(interest::send);
    }
  }

  private boolean askLastToAnswer(PendingInterest interest, List<Upstream> upstreams) {
    LastAnswer last = byPrefix.longestMatch(interest.name());
    for (Upstream upstream : upstreams) {
      if (last != null && upstream.id() == last.face) {
        interest.send(upstream);
        interest.after(
            Duration.ofNanos(last.roundTrips.timeout()),
            () ->
                interest.upstreams().stream()
                    .filter(other -> other.id() != upstream.id())
                    .forEach(interest::send));
        return true;
      }
    }
    return false;
  }

  @Override
  public void onData(PendingInterest interest, Upstream from) {
    long sample = context.now() - interest.sentAt(from);
    RoundTrips ofFace = byFace.getOrDefault(from.id(), RoundTrips.UNKNOWN).with(sample);
    byFace.put(from.id(), ofFace);
    Name name = interest.dataName();
    LastAnswer last = byPrefix.renew(name.prefix(Math.max(0, name.size() - 1)));
    last.roundTrips = last.face == from.id() ? last.roundTrips.with(sample) : ofFace;
    last.face = from.id();
  }

  /** Nacks are ignored, because one producer's refusal says nothing about the others. */
  @Override
  public void onNack(PendingInterest interest, Upstream from) {}
}
