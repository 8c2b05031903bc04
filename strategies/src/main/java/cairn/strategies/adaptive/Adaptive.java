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
import cairn.strategies.marking.MarkTable;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The packet path. A request goes to the nearest planned copy, and if there is none to the egress,
 * whose {@link Window} knows where recent objects were left.
 *
 * <p>An Interest's mark is its ingress, and a Data's is the router that is to store it, each as the
 * router's number plus one. A second mark on Data says that the egress has seen it before. A router
 * also stores whatever was steered to it and missed.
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
   * A fetch that takes this many round trips to the origin has queued behind more than its own
   * download.
   */
  private static final double LATE = 2.5;

  private final Domain domain;
  private final Store store;
  private final Part without;
  private final Marks ownMark;
  private final SegmentRanges ranges;
  private final Coordination coordination;
  private final MarkTable planned;
  private final WindowHits windowHits = new WindowHits();
  private final Window window;
  private final HashedWindow hashed;
  private final RecentMisses misses = new RecentMisses();
  private final Prefetcher prefetcher;
  private boolean isHashed;

  /** The packet being stored, if the planner is to hear of it. */
  private @Nullable Name repeated;

  private Adaptive(StrategyContext context, Domain domain) {
    this.domain = domain;
    store = context.store();
    Part left = context.get(WITHOUT);
    without = left;
    ownMark = Marks.of(domain.self() + 1L);
    ranges = SegmentRanges.of(domain.network());
    planned = new MarkTable(context, null, ranges::keyOf);
    window = new Window(domain);
    hashed = new HashedWindow(domain);
    isHashed = HashedWindow.isCertain(domain.network());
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
            () -> new AdaptivePlanner(domain.network(), left, seed),
            this);
  }

  @Override
  public void onInterest(Request request) {
    if (isFromConsumer(request)) {
      Name name = request.name();
      coordination.countRequest(name);
      Prefetcher.Download download = prefetcher.follow(name);
      if (download != null) {
        // A round may end before a download's Data has shown its size.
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
      int holder = inWindow(name, ingressOf(request));
      return holder == Network.NONE ? Route.byFib() : Route.toCache(holder);
    }
    // A new planned copy is filled from an older one.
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
    double distance = distanceOf(delivery, origin);
    if (request.source() == Request.Source.CONSUMER && name.segment() >= 0) {
      prefetcher.onFetched(distance > LATE);
    }
    if (planned.includes(name)) {
      return true;
    }
    boolean isAdmitted = delivery.marks().get(0) == ownMark.get(0);
    boolean isRepeat = delivery.marks().count() > 1;
    if (without != Part.NEWCOMERS && holdersOf(name).length == 0) {
      if (isHashed) {
        isAdmitted =
            request.source() == Request.Source.CONSUMER && hashed.belongsAtIngress(name, store);
      } else if (origin.router() == domain.self()) {
        long key = ranges.keyOf(name);
        isRepeat = window.hasSeen(key, ranges.sizeThrough(name));
        int holder = window.admit(key, ranges.sizeThrough(name), ingressOf(request), origin);
        delivery.mark(isRepeat ? Marks.of(holder + 1L, 1) : Marks.of(holder + 1L));
        isAdmitted = holder == domain.self();
      }
    }
    boolean isSurge = isFromConsumer(request) && isSurge(name, distance);
    if (isSurge || (isAdmitted && isRepeat)) {
      repeated = name;
    }
    if (!isAdmitted && request.isPrefetch() && request.source() == Request.Source.CONSUMER) {
      prefetcher.holdBriefly(name);
    }
    return isAdmitted || isSurge;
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
    long meanSize = Math.max(1, store.bytes() / Math.max(1, store.size()));
    return (int) Math.min(store.capacity(), store.maxBytes() / meanSize);
  }

  @Override
  public byte[] note() {
    return windowHits.takeReport();
  }

  private void keepOrReport(Name packet, boolean isRepeat) {
    long key = ranges.keyOf(packet);
    if (!planned.keep(key, packet) && isRepeat && holdersOf(packet).length == 0) {
      windowHits.add(key, packet);
    }
  }

  /** Where this router sends its own consumers' requests, and its prefetches. */
  private Route routeOf(Name name) {
    int[] holders = holdersOf(name);
    int cache = NearestCopy.among(domain, name, holders);
    if (cache == Network.NONE && isHashed) {
      cache = without == Part.NEWCOMERS ? Network.NONE : hashed.cacheFor(name);
    } else if (cache == Network.NONE) {
      cache = inWindow(name, domain.self());
    }
    return cache == Network.NONE ? Route.byFib() : Route.toCache(cache);
  }

  private int inWindow(Name name, int ingress) {
    Network.Origin origin = domain.originOf(name, domain.self());
    return origin == null || origin.router() != domain.self()
        ? Network.NONE
        : window.holderOf(ranges.keyOf(name), ranges.sizeThrough(name), ingress, origin);
  }

  /** How long a fetch took, in round trips to the origin. */
  private double distanceOf(Delivery delivery, Network.Origin origin) {
    long toOrigin =
        domain.paths().delayNanos(domain.self(), origin.router()) + origin.delay().toNanos();
    return (delivery.fetchTime().toNanos() + 1.0) / (2 * Math.max(0, toOrigin) + 1);
  }

  /** The nearer a packet came from, the sooner it must miss again to earn a replica here. */
  private boolean isSurge(Name name, double distance) {
    return without != Part.SURGES
        && misses.add(name, (int) (Math.min(1, distance) * store.capacity()));
  }

  private int[] holdersOf(Name name) {
    return coordination.directory().holders(ranges.keyOf(name));
  }

  /** A prefetch has no mark, and is taken to come from the neighbour. */
  private int ingressOf(Request request) {
    long marked = request.marks().get(0) - 1;
    int router = marked >= 0 && marked < domain.network().size() ? (int) marked : request.from();
    return router == Network.NONE ? domain.self() : router;
  }

  private static boolean isFromConsumer(Request request) {
    return request.source() == Request.Source.CONSUMER && !request.isPrefetch();
  }
}
