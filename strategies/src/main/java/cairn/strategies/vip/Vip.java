package cairn.strategies.vip;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.forwarding.ForwardingStrategy;
import cairn.forwarder.forwarding.PendingInterest;
import cairn.forwarder.forwarding.Upstream;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.strategies.demand.StoreCapacity;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The strategy {@code vip}, which decides both forwarding and caching. Each consumer's request for
 * an object creates a <i>virtual Interest packet</i> (VIP), which is only a count. The {@link
 * VirtualPlane} moves these counts towards the origins by backpressure. This class is the paper's
 * <i>actual plane</i>: it sends real Interests over the link that most of their object's VIPs took,
 * and a full store keeps the objects for which most VIPs arrived.
 *
 * <p>From Yeh et al., "VIP: a framework for joint dynamic forwarding and caching in named data
 * networks", 2014. The details follow the authors' VIP-NFD.
 */
final class Vip implements CachingStrategy, ForwardingStrategy {
  static final Parameter<Duration> SLOT =
      Parameter.duration(
          "slot", Duration.ofMillis(100), "the time between two exchanges of virtual Interests");
  static final Parameter<Double> LINK_RATE =
      Parameter.number("link-rate", 1000, 0.001, 1e9, "the objects a second that a link can carry");
  static final Parameter<Double> READ_RATE =
      Parameter.number(
          "read-rate", 1000, 0, 1e9, "the copies of one object that a store can serve in a second");
  static final Parameter<Duration> MEMORY =
      Parameter.duration(
          "memory",
          Duration.ofSeconds(1000),
          "the time after which past virtual Interests keep only 1/e (37%) of their weight");
  static final Parameter<Integer> MAX_OBJECTS =
      Parameter.integer(
          "max-objects", 100_000, 1, 10_000_000, "the most objects whose flows are remembered");

  static final StrategyType TYPE =
      StrategyType.of(
          "vip",
          "Routers pass on counts of unserved demand, which decide both next hops and contents (Yeh 2014).",
          Vip::new,
          SLOT,
          LINK_RATE,
          READ_RATE,
          MEMORY,
          MAX_OBJECTS);

  private final StrategyContext context;
  private final Store store;
  private final Flows received;
  private final HeldObjects held;
  private final @Nullable VirtualPlane plane;

  private Vip(StrategyContext context) {
    this.context = context;
    store = context.store();
    received = new Flows(context.get(MEMORY), context.get(MAX_OBJECTS));
    held = new HeldObjects(received);
    Domain domain = context.domain().orElse(null);
    plane =
        domain == null ? null : new VirtualPlane(context, domain, received, this::objectsThatFit);
    // This must wait until the strategy is installed, as the store lists no names for it before.
    context.after(Duration.ZERO, () -> store.names().forEach(held::add));
  }

  private long objectsThatFit() {
    return held.size() == 0
        ? store.capacity()
        : (long) store.capacity() * held.size() / Math.max(held.size(), store.size());
  }

  @Override
  public void onInterest(Request request) {
    if (request.source() == Request.Source.CONSUMER && request.name().segment() <= 0) {
      Name object = request.name().object();
      received.add(object, 1, context.now());
      if (plane != null) {
        plane.add(object, 1);
      }
    }
  }

  @Override
  public void onInterest(PendingInterest interest) {
    List<Upstream> upstreams = interest.upstreams();
    if (interest.canJoin()) {
      return;
    }
    Upstream usual = upstreams.isEmpty() ? null : upstreams.get(0);
    // A retransmission follows the FIB, and so does a name that leaves the domain here.
    boolean isFree = !interest.isAwaited() && (usual == null || usual.router() != Network.NONE);
    Upstream busiest = plane != null && isFree ? plane.busiestLink(interest) : null;
    Upstream chosen = busiest == null ? usual : busiest;
    if (chosen != null) {
      interest.send(chosen);
    } else if (!interest.isAwaited()) {
      interest.reject();
    }
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    if (!delivery.isStorable()) {
      return false;
    }
    boolean isFull = StoreCapacity.isFullFor(store, delivery.size());
    Name weakest = isFull && !store.contains(delivery.name()) ? held.weakest() : null;
    if (weakest == null) {
      return true;
    }
    if (received.scoreOf(delivery.name().object()) <= received.scoreOf(weakest.object())) {
      return false;
    }
    held.remove(weakest);
    store.drop(weakest);
    return true;
  }

  @Override
  public void onStored(Name name) {
    held.add(name);
  }

  @Override
  public void onEviction(Supplier<Name> name) {
    held.remove(name.get());
  }

  @Override
  public void onMessage(int fromRouter, byte[] message) {
    if (plane != null) {
      plane.onMessage(fromRouter, message);
    }
  }
}
