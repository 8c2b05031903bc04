package cairn.strategies.published;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import cairn.strategies.demand.StoreCapacity;
import java.util.function.Supplier;

/**
 * The strategy {@code magic}. The cache on the path that gains most stores the Data, and so does
 * any cache with free room. A cache's gain is its request count for the object, less that of its
 * least requested entry, times its hops to the producer. An Interest's packet mark is the best gain
 * below, and a Data's says that a cache has already won.
 *
 * <p>From Ren et al., "MAGIC: a distributed max-gain in-network caching strategy in
 * information-centric networks", 2014. The details follow SocialCCNSim, except that a request is
 * counted only as far as its server.
 */
final class MaxGain implements CachingStrategy {
  static final StrategyType TYPE =
      StrategyType.of(
          "magic",
          "The cache on the path that would save the most hops stores the Data (Ren 2014).",
          MaxGain::new);

  private static final Marks WON = Marks.of(1);

  private final StrategyContext context;
  private final PathToProducer upstream;
  private final FetchCounts fetches;
  private final Ranking requests;

  private MaxGain(StrategyContext context) {
    this.context = context;
    this.upstream = new PathToProducer(context);
    this.fetches = new FetchCounts(context);
    this.requests = new Ranking(context, 0);
  }

  @Override
  public Marks onHit(Request request, Name dataName) {
    fetches.add(dataName);
    onStored(dataName);
    return Marks.NONE;
  }

  @Override
  public Route onMiss(Request request) {
    if (context.store().capacity() > 0) {
      fetches.add(request.name());
      request.mark(Marks.of(Math.max(request.marks().get(0), gainOf(request.name()))));
    }
    return Route.byFib();
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    Request request = delivery.request();
    boolean wins = delivery.marks().isEmpty() && gainOf(request.name()) > request.marks().get(0);
    if (wins) {
      delivery.mark(WON);
    }
    if (!requests.mustReleaseFor(delivery)) {
      return true;
    }
    if (wins) {
      requests.releaseLowest();
    }
    return wins;
  }

  @Override
  public void onStored(Name name) {
    requests.setScore(name, (double) fetches.of(name));
    requests.hold(name);
  }

  @Override
  public void onEviction(Supplier<Name> name) {
    requests.onGone(name.get());
  }

  /**
   * This cache's gain from storing the name. The Data's size is not known yet, so the mean is used.
   */
  private long gainOf(Name name) {
    Store store = context.store();
    boolean isFull =
        StoreCapacity.isFullFor(store, (int) (store.bytes() / Math.max(1, store.size())));
    double gain = fetches.of(name) - (isFull ? requests.lowest() : 0);
    return Math.round(gain) * upstream.hops(name);
  }
}
