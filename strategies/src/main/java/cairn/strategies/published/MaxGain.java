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
import java.util.function.Supplier;

/**
 * Ren et al., "MAGIC: a distributed max-gain in-network caching strategy in information-centric
 * networks", 2014, as SocialCCNSim has it, but for counting only as far as the server. A cache
 * gains its count for an object less that of its least requested entry, times its hops to the
 * producer. The cache that gains most stores, and so does any with room. An Interest carries the
 * best gain below; Data, whether a cache has won.
 */
final class MaxGain implements CachingStrategy {
  static final StrategyType TYPE =
      StrategyType.of(
          "magic",
          "The cache that gains most, in requests times hops, stores (Ren 2014).",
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
    if (!requests.isInTheWayOf(delivery)) {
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

  /** A packet's size is not known before it comes, so the mean stands for it. */
  private long gainOf(Name name) {
    Store store = context.store();
    boolean isFull = requests.isFullFor((int) (store.bytes() / Math.max(1, store.size())));
    double gain = fetches.of(name) - (isFull ? requests.lowest() : 0);
    return Math.round(gain) * upstream.hops(name);
  }
}
