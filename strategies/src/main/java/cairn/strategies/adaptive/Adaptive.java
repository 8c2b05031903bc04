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
import cairn.strategies.adaptive.Kind.Role;
import cairn.strategies.coordination.Coordination;
import cairn.strategies.coordination.Directory;
import cairn.strategies.coordination.NearestCopy;
import cairn.strategies.coordination.Participant;
import cairn.strategies.coordination.RoundLength;
import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.demand.StoreCapacity;
import cairn.strategies.marking.MarkTable;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code adaptive} strategy as it runs on every router. It is Cairn's own and follows no paper;
 * docs/adaptive.md explains the design. The stores' room has three uses. The <i>plan</i>, which
 * {@link AdaptivePlanner} makes in rounds, places objects that stay in demand. The <i>window</i>
 * holds one copy of each object that has just been fetched. Each router's {@link PathCache} keeps
 * passing Data that is likely to be requested there again soon.
 *
 * <p>The <i>ingress</i> is the router where a consumer's request enters the domain, and the
 * <i>egress</i> is the router where it leaves for the origin. The ingress steers a request to the
 * nearest planned copy. If there is none, the request goes to the egress, whose {@link
 * EgressWindow} knows where recent objects were stored. A router also stores whatever was steered
 * to it and missed.
 *
 * <p>An Interest's packet mark names its ingress. A Data's first mark names the router that is to
 * store it for the window. Both are the router's number plus one, as a missing mark reads as 0. The
 * second mark on Data is 1 if the egress has fetched it before, and the third is the egress's
 * {@link Kind#verdict}.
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

  private final StrategyContext context;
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
  private final PathCache path;
  private final Prefetcher prefetcher;
  private boolean isHashed;

  /**
   * The name of the packet about to be stored, if it is a repeat that the planner should hear of.
   */
  private @Nullable Name repeated;

  /** The name of the packet about to be stored, if it is for the path cache. */
  private @Nullable Name passing;

  private Adaptive(StrategyContext context, Domain domain) {
    this.context = context;
    this.domain = domain;
    store = context.store();
    without = context.get(WITHOUT);
    ownMark = Marks.of(domain.self() + 1L);
    ranges = SegmentRanges.of(domain.network());
    planned = new MarkTable(context, null, ranges::keyOf);
    window = new EgressWindow(context, domain);
    hashed = new HashedWindow(domain);
    isHashed = HashedWindow.isAlwaysUsed(domain.network());
    path = new PathCache(context, domain, planned);
    prefetcher = new Prefetcher(context, domain, planned, name -> routeOf(name, false));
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
      boolean isLeftToPath = isLeftToPath(name);
      context.count(isLeftToPath ? "left-to-path" : "left-to-plan", 1);
      if (!isLeftToPath) {
        coordination.countRequest(name);
      }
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
    Network.Origin origin = domain.originOf(dataName, domain.self());
    if (origin == null
        || request.source() == Request.Source.STEERED
        || planned.includes(dataName)) {
      return Marks.NONE;
    }
    Kind kind = kindOf(dataName, origin);
    path.onHit(kind, dataName, roleOf(request, dataName));
    return origin.router() == domain.self() ? Marks.of(0, 0, kind.verdict()) : Marks.NONE;
  }

  @Override
  public Route onMiss(Request request) {
    Name name = request.name();
    if (request.source() == Request.Source.CONSUMER) {
      request.mark(ownMark);
      Network.Origin origin = domain.originOf(name, domain.self());
      // The misses of unplanned kinds are counted under their origin's prefix. They keep the rounds
      // going, in which the plan gives up its room.
      if (origin != null && isLeftToPath(name)) {
        coordination.countRequest(origin.prefix());
      }
      return routeOf(name, request.mustBeFresh());
    }
    if (request.source() == Request.Source.NEIGHBOUR) {
      int holder = windowHolderOf(name, ingressOf(request), request.mustBeFresh());
      return holder == Network.NONE ? Route.byFib() : Route.toCache(holder);
    }
    // The request was steered here and missed. A new planned copy is filled from an older one.
    int[] others = IntStream.of(sourcesOf(name)).filter(at -> at != request.from()).toArray();
    int peer = NearestCopy.among(domain, name, others);
    if (peer == Network.NONE && holdersOf(name).length > 0 && isHashed) {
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
    Network.Origin origin = domain.originOf(name, domain.self());
    if (isFromConsumer(request)) {
      coordination.countData(name);
    }
    if (origin != null && request.source() == Request.Source.CONSUMER && name.segment() >= 0) {
      prefetcher.onFetched(delivery, origin);
    }
    boolean isSteered = request.source() == Request.Source.STEERED;
    repeated = isSteered ? name : repeated;
    boolean stores =
        isSteered
            || origin == null
            || planned.includes(name)
            || shouldStoreUnplanned(delivery, origin);
    if (stores && !store.contains(name)) {
      path.makeRoom();
    }
    return stores;
  }

  /** A packet that the plan does not place here is stored for the window or for the path cache. */
  private boolean shouldStoreUnplanned(Delivery delivery, Network.Origin origin) {
    Name name = delivery.name();
    Kind kind = kindOf(name, origin);
    kind.follow(delivery.marks().get(2));
    Role role = roleOf(delivery.request(), name);
    // The router stores its own prefetches in any case.
    boolean isOwnPrefetch = role != Role.TRANSIT && delivery.request().isPrefetch();
    if (isOwnPrefetch) {
      path.onPrefetched(kind, delivery, origin);
    }
    boolean pays = !isOwnPrefetch && path.onFetched(kind, role, delivery, origin);
    boolean isForWindow = without != Part.NEWCOMERS && holdersOf(name).length == 0;
    Marks marks = delivery.marks();
    if (origin.router() == domain.self()) {
      long key = ranges.keyOf(name);
      int nth = ranges.sizeThrough(name);
      boolean isRepeat = isForWindow && window.hasSeen(key, nth);
      int holder =
          isForWindow
              ? window.admit(key, nth, ingressOf(delivery.request()), origin, delivery)
              : Network.NONE;
      marks = Marks.of(holder + 1L, isRepeat ? 1 : 0, kind.verdict());
      delivery.mark(marks);
    }
    if (marks.get(0) == ownMark.get(0)) {
      repeated = marks.get(1) == 1 && !kind.isOnPath ? name : repeated;
      return true;
    }
    if (isForWindow && isHashed && role != Role.TRANSIT && hashed.cacheFor(name) == Network.NONE) {
      return true;
    }
    boolean stores = isOwnPrefetch || (without != Part.SURGES && (pays || path.hasSpareRoom()));
    passing = stores ? name : passing;
    return stores;
  }

  @Override
  public void onStored(Name name) {
    keepOrReport(name, name.equals(repeated));
    if (name.equals(passing)) {
      path.add(name);
    }
    repeated = null;
    passing = null;
  }

  @Override
  public void onDomainChange() {
    hashed.onDomainChange();
    path.onDomainChange();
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
      MessageReader in = new MessageReader(forAll);
      path.domainRent = in.rate();
      isHashed = in.hasMore() ? in.number() == 1 : isHashed;
    }
    window.resize(own);
  }

  @Override
  public void onPlanExpired() {
    planned.follow(Directory.EMPTY, Stream.empty());
    window.resize(new byte[0]);
    path.domainRent = 0;
  }

  @Override
  public int room() {
    return Math.max(0, StoreCapacity.inPackets(store) - path.room());
  }

  @Override
  public byte[] note() {
    MessageWriter out = new MessageWriter().rising(windowHits.takeReport());
    window.report(path.domainRent, out);
    return out.toBytes();
  }

  /** Pins a stored packet that the plan places here, or else reports a repeat to the planner. */
  private void keepOrReport(Name packet, boolean isRepeat) {
    long key = ranges.keyOf(packet);
    if (!planned.keep(key, packet) && isRepeat && holdersOf(packet).length == 0) {
      windowHits.add(key, packet);
    }
  }

  /** Where this router sends its own consumers' requests and its prefetches. */
  private Route routeOf(Name name, boolean mustBeFresh) {
    int cache = NearestCopy.among(domain, name, sourcesOf(name));
    if (cache == Network.NONE && isHashed && without != Part.NEWCOMERS && !isLeftToPath(name)) {
      cache = hashed.cacheFor(name);
    }
    cache = cache == Network.NONE ? windowHolderOf(name, domain.self(), mustBeFresh) : cache;
    return cache == Network.NONE ? Route.byFib() : Route.toCache(cache);
  }

  /** If this router is the name's egress, returns where its window holds the name. */
  private int windowHolderOf(Name name, int ingress, boolean mustBeFresh) {
    Network.Origin origin = domain.originOf(name, domain.self());
    return origin == null || origin.router() != domain.self()
        ? Network.NONE
        : window.holderOf(
            ranges.keyOf(name), ranges.sizeThrough(name), ingress, origin, mustBeFresh);
  }

  /**
   * The planned holders that a miss here may ask. If this router's own planned copy is stale, it
   * asks only those nearer the origin, because the others are refreshed through it.
   */
  private int[] sourcesOf(Name name) {
    int[] holders = holdersOf(name);
    Network.Origin origin = domain.originOf(name, domain.self());
    if (origin == null || !planned.includes(name) || !store.contains(name)) {
      return holders;
    }
    long own = domain.paths().delayNanos(domain.self(), origin.router());
    return IntStream.of(holders)
        .filter(at -> domain.paths().delayNanos(at, origin.router()) < own)
        .toArray();
  }

  /** Whether the name is hidden from the planner, as it has no planned copy and needs none. */
  private boolean isLeftToPath(Name name) {
    Network.Origin origin = domain.originOf(name, domain.self());
    return origin != null && holdersOf(name).length == 0 && kindOf(name, origin).isOnPath;
  }

  /** The egress judges a kind. If the window is hashed it sees too little, so every router does. */
  private Kind kindOf(Name name, Network.Origin origin) {
    Kind kind = path.kindOf(name, origin);
    kind.isSegmented = name.segment() >= 0;
    kind.isJudgedHere = isHashed || origin.router() == domain.self();
    return kind;
  }

  private Role roleOf(Request request, Name name) {
    if (request.source() != Request.Source.CONSUMER) {
      return Role.TRANSIT;
    }
    return holdersOf(name).length > 0 ? Role.INGRESS_OF_PLANNED : Role.INGRESS;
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
