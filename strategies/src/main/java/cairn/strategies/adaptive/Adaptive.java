package cairn.strategies.adaptive;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import cairn.strategies.coordination.Coordination;
import cairn.strategies.coordination.Directory;
import cairn.strategies.coordination.NearestCopy;
import cairn.strategies.coordination.Participant;
import cairn.strategies.coordination.RoundLength;
import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.demand.StoreCapacity;
import cairn.strategies.marking.MarkTable;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code adaptive} strategy as it runs on every router. It is Cairn's own and follows no paper;
 * docs/adaptive.md has a worked example. It treats the domain's stores as one cache in two parts.
 * The <i>plan</i>, which {@link AdaptivePlanner} makes in rounds, places objects that are requested
 * repeatedly. The <i>window</i> is the room that the plan leaves free, and holds objects that have
 * just been fetched.
 *
 * <p>The <i>ingress</i> is the router where a consumer's request enters the domain, and the
 * <i>egress</i> is the router where it leaves for the origin. The ingress steers a request to the
 * nearest planned copy. If there is none, the request goes to the egress, whose {@link
 * EgressWindow} knows where recent objects were stored. A router also stores whatever was steered
 * to it and missed, and an ingress stores a name that it misses twice in a short time, which is
 * called a <i>surge</i>.
 *
 * <p>An Interest's packet mark names its ingress. A Data's first mark names the router that is to
 * store it. Both are the router's number plus one, as a missing mark reads as 0. A second mark on
 * Data says that the egress has fetched it before.
 */
final class Adaptive implements CachingStrategy, Participant {
  private static final Parameter<Double> CONTROL_SHARE =
      Parameter.number(
          "control-share",
          0.04,
          0.001,
          1,
          "rounds are spaced to keep control traffic near this share of Data bytes; 1 sets no limit");
  private static final Parameter<Part> WITHOUT =
      Parameter.choice(
          "without", Part.NOTHING, "a part to leave out, to measure what it contributes");

  static final StrategyType TYPE =
      StrategyType.of(
          "adaptive",
          "Learns demand and places copies where they save the most delay; needs no tuning.",
          context ->
              context
                  .domain()
                  .filter(domain -> domain.network().size() > 1)
                  .<CachingStrategy>map(domain -> new Adaptive(context, domain))
                  .orElse(delivery -> true),
          CONTROL_SHARE,
          WITHOUT);

  /**
   * A fetch that takes more than this many round trips to the origin has queued behind other
   * traffic.
   */
  private static final double LATE_ROUND_TRIPS = 2.5;

  /**
   * Whether the window stores a packet here, and if so whether the egress had fetched it before.
   */
  private enum Admission {
    NOT_HERE,
    FIRST,
    REPEAT;

    static Admission of(boolean isHere, boolean isRepeat) {
      return !isHere ? NOT_HERE : isRepeat ? REPEAT : FIRST;
    }
  }

  private final Domain domain;
  private final Store store;
  private final Part without;
  private final Marks ownMark;
  private final SegmentRanges ranges;
  private final Coordination coordination;
  private final MarkTable planned;
  private final WindowHits windowHits = new WindowHits();
  private final EgressWindow window;
  private final HashedWindow hashed;
  private final RecentMisses misses = new RecentMisses();
  private final Prefetcher prefetcher;
  private boolean isHashed;

  /**
   * The name of the packet about to be stored, if it is a repeat that the planner should hear of.
   */
  private @Nullable Name repeated;

  private Adaptive(StrategyContext context, Domain domain) {
    this.domain = domain;
    store = context.store();
    without = context.get(WITHOUT);
    ownMark = Marks.of(domain.self() + 1L);
    ranges = SegmentRanges.of(domain.network());
    planned = new MarkTable(context, null, ranges::keyOf);
    window = new EgressWindow(domain);
    hashed = new HashedWindow(domain);
    isHashed = HashedWindow.isAlwaysUsed(domain.network());
    prefetcher = new Prefetcher(context, domain, planned, this::routeOf);
    long seed = context.random().nextLong();
    RoundLength length =
        AdaptivePlanner.roundLengthFor(domain.network(), context.get(CONTROL_SHARE));
    coordination =
        new Coordination(
            context,
            domain,
            ranges,
            length,
            () -> new AdaptivePlanner(domain.network(), without, seed),
            this);
  }

  @Override
  public void onInterest(Request request) {
    if (isFromConsumer(request)) {
      Name name = request.name();
      coordination.countRequest(name);
      Prefetcher.Download download = prefetcher.follow(name);
      if (download != null) {
        // The segment is counted now, because a round may end before its Data has shown the
        // object's size.
        coordination.countData(name);
        if (without != Part.PREFETCHING && !planned.includes(name)) {
          prefetcher.readAhead(download, name, holdersOf(name).length > 0);
        }
      }
    }
  }

  @Override
  public Marks onHit(Request request, Name dataName) {
    if (isFromConsumer(request)) {
      coordination.countData(dataName);
    }
    keepOrReport(dataName, true);
    return Marks.NONE;
  }

  @Override
  public Route onMiss(Request request) {
    Name name = request.name();
    if (request.source() == Request.Source.CONSUMER) {
      request.mark(ownMark);
      return routeOf(name);
    }
    if (request.source() == Request.Source.NEIGHBOUR) {
      int holder = windowHolderOf(name, ingressOf(request));
      return holder == Network.NONE ? Route.byFib() : Route.toCache(holder);
    }
    // The request was steered here and missed. A new planned copy is filled from an older one.
    int[] holders = holdersOf(name);
    int peer =
        NearestCopy.among(
            domain, name, IntStream.of(holders).filter(at -> at != request.from()).toArray());
    if (peer == Network.NONE && holders.length > 0 && isHashed) {
      peer = hashed.cacheFor(name);
    }
    return peer == Network.NONE || peer == request.from()
        ? Route.toOrigin(Route.Return.DIRECT_WITH_COPY)
        : Route.toCache(peer);
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    Request request = delivery.request();
    Name name = delivery.name();
    if (request.source() == Request.Source.STEERED) {
      repeated = name;
      return true;
    }
    if (isFromConsumer(request)) {
      coordination.countData(name);
    }
    Network.Origin origin = domain.originOf(name, domain.self());
    if (origin == null) {
      return true;
    }
    double roundTrips = roundTripsOf(delivery, origin);
    if (request.source() == Request.Source.CONSUMER && name.segment() >= 0) {
      prefetcher.onFetched(roundTrips > LATE_ROUND_TRIPS);
    }
    return planned.includes(name) || shouldStoreUnplanned(delivery, origin, roundTrips);
  }

  /** A packet that the plan does not place here is stored for the window, or for a surge. */
  private boolean shouldStoreUnplanned(
      Delivery delivery, Network.Origin origin, double roundTrips) {
    Request request = delivery.request();
    Name name = delivery.name();
    Admission admission = admitToWindow(delivery, origin);
    boolean isSurge = isFromConsumer(request) && isSurge(name, roundTrips);
    if (isSurge || admission == Admission.REPEAT) {
      repeated = name;
    }
    if (admission == Admission.NOT_HERE
        && request.isPrefetch()
        && request.source() == Request.Source.CONSUMER) {
      prefetcher.holdBriefly(name);
    }
    return admission != Admission.NOT_HERE || isSurge;
  }

  /**
   * The egress decides for the window, unless it is hashed. Other routers follow the Data's marks.
   */
  private Admission admitToWindow(Delivery delivery, Network.Origin origin) {
    Name name = delivery.name();
    boolean isForWindow = without != Part.NEWCOMERS && holdersOf(name).length == 0;
    boolean isRepeat = delivery.marks().count() > 1;
    if (isForWindow && isHashed) {
      boolean isIngress = delivery.request().source() == Request.Source.CONSUMER;
      return Admission.of(isIngress && hashed.belongsAtIngress(name, store), isRepeat);
    }
    if (isForWindow && origin.router() == domain.self()) {
      return admitAtEgress(delivery, origin);
    }
    return Admission.of(delivery.marks().get(0) == ownMark.get(0), isRepeat);
  }

  /** Picks the router on the Data's path that is to store it, and marks the Data accordingly. */
  private Admission admitAtEgress(Delivery delivery, Network.Origin origin) {
    long key = ranges.keyOf(delivery.name());
    int nth = ranges.sizeThrough(delivery.name());
    boolean isRepeat = window.hasSeen(key, nth);
    int holder = window.admit(key, nth, ingressOf(delivery.request()), origin);
    delivery.mark(isRepeat ? Marks.of(holder + 1L, 1) : Marks.of(holder + 1L));
    return Admission.of(holder == domain.self(), isRepeat);
  }

  @Override
  public void onStored(Name name) {
    keepOrReport(name, name.equals(repeated));
    repeated = null;
  }

  @Override
  public void onDomainChange() {
    hashed.onDomainChange();
    coordination.onDomainChange();
  }

  @Override
  public void onMessage(int fromRouter, byte[] message) {
    coordination.onMessage(fromRouter, message);
  }

  @Override
  public Map<Name, String> notes() {
    Map<Name, String> notes = new TreeMap<>();
    planned
        .ownKeys()
        .flatMap(key -> planned.packetOf(key).stream())
        .forEach(packet -> notes.put(ranges.nameOf(packet), "placed"));
    return notes;
  }

  @Override
  public void onPlan(Directory directory, byte[] forAll, byte[] own) {
    planned.follow(directory, windowHits.packets(ranges, planned));
    if (forAll.length > 0) {
      isHashed = forAll[0] == 1;
    }
    window.resize(own);
  }

  @Override
  public void onPlanExpired() {
    planned.follow(Directory.EMPTY, Stream.empty());
    window.resize(new byte[0]);
  }

  @Override
  public int room() {
    return StoreCapacity.inPackets(store);
  }

  @Override
  public byte[] note() {
    return windowHits.takeReport();
  }

  /** Pins a stored packet that the plan places here, or else reports a repeat to the planner. */
  private void keepOrReport(Name packet, boolean isRepeat) {
    long key = ranges.keyOf(packet);
    if (!planned.keep(key, packet) && isRepeat && holdersOf(packet).length == 0) {
      windowHits.add(key, packet);
    }
  }

  /** Where this router sends its own consumers' requests and its prefetches. */
  private Route routeOf(Name name) {
    int[] holders = holdersOf(name);
    int cache = NearestCopy.among(domain, name, holders);
    if (cache == Network.NONE && isHashed) {
      cache = without == Part.NEWCOMERS ? Network.NONE : hashed.cacheFor(name);
    } else if (cache == Network.NONE) {
      cache = windowHolderOf(name, domain.self());
    }
    return cache == Network.NONE ? Route.byFib() : Route.toCache(cache);
  }

  /** If this router is the name's egress, returns where its window holds the name. */
  private int windowHolderOf(Name name, int ingress) {
    Network.Origin origin = domain.originOf(name, domain.self());
    return origin == null || origin.router() != domain.self()
        ? Network.NONE
        : window.holderOf(ranges.keyOf(name), ranges.sizeThrough(name), ingress, origin);
  }

  /** How long a fetch took, in round trips to the origin. */
  private double roundTripsOf(Delivery delivery, Network.Origin origin) {
    long toOrigin =
        domain.paths().delayNanos(domain.self(), origin.router()) + origin.delay().toNanos();
    return (delivery.fetchTime().toNanos() + 1.0) / (2 * Math.max(0, toOrigin) + 1);
  }

  /**
   * Notes a miss, and returns whether the name was missed here recently. The faster the fetch was,
   * the sooner the name must miss again to be worth a copy here.
   */
  private boolean isSurge(Name name, double roundTrips) {
    return without != Part.SURGES
        && misses.add(name, (int) (Math.min(1, roundTrips) * store.capacity()));
  }

  private int[] holdersOf(Name name) {
    return coordination.directory().holders(ranges.keyOf(name));
  }

  /** The request's ingress. A prefetch has no mark, and is taken to have entered at its sender. */
  private int ingressOf(Request request) {
    long marked = request.marks().get(0) - 1;
    int router = marked >= 0 && marked < domain.network().size() ? (int) marked : request.from();
    return router == Network.NONE ? domain.self() : router;
  }

  private static boolean isFromConsumer(Request request) {
    return request.source() == Request.Source.CONSUMER && !request.isPrefetch();
  }
}
