package cairn.strategies.vip;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.forwarding.PendingInterest;
import cairn.forwarder.forwarding.Upstream;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import cairn.strategies.vip.Backlog.Count;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The virtual plane of {@link Vip}. In each time slot, neighbours exchange their VIP counts and
 * move VIPs towards the origins by backpressure. VIPs may take any link to a router that is fewer
 * hops from the origin, so the Interests that follow them cannot loop.
 */
final class VirtualPlane {
  private static final int MAX_REPORTED = 256;

  private enum Message {
    TRANSFER,
    COUNTS
  }

  private static final class Link {
    final Flows sent;
    Map<Name, Double> theirCounts = Map.of();
    boolean hasOurCounts;

    Link(Flows sent) {
      this.sent = sent;
    }
  }

  private final StrategyContext context;
  private final Domain domain;
  private final Flows received;
  private final LongSupplier objectsThatFit;
  private final Backlog backlog = new Backlog();
  private final Map<Integer, Link> links = new TreeMap<>();
  private final double linkCapacity;
  private final double readCapacity;

  VirtualPlane(
      StrategyContext context, Domain domain, Flows received, LongSupplier objectsThatFit) {
    this.context = context;
    this.domain = domain;
    this.received = received;
    this.objectsThatFit = objectsThatFit;
    double seconds = context.get(Vip.SLOT).toNanos() / 1e9;
    linkCapacity = seconds * context.get(Vip.LINK_RATE);
    readCapacity = seconds * context.get(Vip.READ_RATE);
    for (int router : domain.network().neighbours(domain.self())) {
      links.put(router, new Link(new Flows(context.get(Vip.MEMORY), context.get(Vip.MAX_OBJECTS))));
    }
    context.every(context.get(Vip.SLOT), this::step);
  }

  /** Adds VIPs to the backlog, unless this is the origin's router, where they end. */
  void add(Name object, double vips) {
    if (hopsToOrigin(object, domain.self()) > 0) {
      backlog.add(object, vips);
    }
  }

  /**
   * The eligible link that most VIPs of the Interest's object have taken, or null if none has taken
   * any.
   */
  @Nullable Upstream busiestLink(PendingInterest interest) {
    Name object = interest.name().object();
    Network.Origin origin = domain.originOf(object, domain.self());
    if (origin == null || !origin.prefix().equals(interest.routePrefix())) {
      return null;
    }
    Upstream busiest = null;
    double most = Flows.NONE;
    for (Map.Entry<Integer, Link> link : links.entrySet()) {
      double score = link.getValue().sent.scoreOf(object);
      Upstream upstream = score > most ? interest.neighbour(link.getKey()) : null;
      if (upstream != null && leadsTowardsOrigin(object, domain.self(), link.getKey())) {
        busiest = upstream;
        most = score;
      }
    }
    return busiest;
  }

  void onMessage(int from, byte[] message) {
    Link link = links.get(from);
    if (link == null) {
      throw new IllegalArgumentException("its sender is no neighbour");
    }
    MessageReader in = new MessageReader(message);
    Message kind = in.kind(Message.class);
    List<Count> counts = in.rest(item -> new Count(item.name(), item.rate()));
    checkArgument(counts.size() <= MAX_REPORTED, "it has too many counts");
    if (kind == Message.COUNTS) {
      link.theirCounts = new HashMap<>();
      counts.forEach(count -> link.theirCounts.put(count.object(), count.vips()));
      return;
    }
    for (Count count : counts) {
      received.add(count.object(), count.vips(), context.now());
      add(count.object(), count.vips());
    }
  }

  private void step() {
    links.forEach(this::transfer);
    // The virtual store holds the objects with the highest counts, and drains VIPs of each.
    backlog.highestFirst().stream()
        .limit(objectsThatFit.getAsLong())
        .forEach(count -> backlog.add(count.object(), -readCapacity));
    List<Count> left = backlog.highestFirst();
    links.forEach((router, link) -> report(left, router, link));
  }

  private void transfer(int router, Link link) {
    Count moved =
        backlog.takeFor(
            link.theirCounts,
            object -> leadsTowardsOrigin(object, domain.self(), router),
            linkCapacity);
    if (moved != null) {
      link.sent.add(moved.object(), moved.vips(), context.now());
      send(router, Message.TRANSFER, List.of(moved));
    }
  }

  private void report(List<Count> counts, int router, Link link) {
    List<Count> wanted =
        counts.stream()
            .filter(count -> leadsTowardsOrigin(count.object(), router, domain.self()))
            .limit(MAX_REPORTED)
            .toList();
    if (!wanted.isEmpty() || link.hasOurCounts) {
      send(router, Message.COUNTS, wanted);
    }
    link.hasOurCounts = !wanted.isEmpty();
  }

  private void send(int router, Message kind, List<Count> counts) {
    domain.send(
        router,
        new MessageWriter(kind)
            .endWith(counts, (count, out) -> out.name(count.object()).rate(count.vips())));
  }

  private boolean leadsTowardsOrigin(Name object, int from, int to) {
    int left = hopsToOrigin(object, to);
    return left >= 0 && left < hopsToOrigin(object, from) && domain.paths().hops(from, to) == 1;
  }

  /** The hops from that router to the object's origin, or -1 if it cannot be reached. */
  private int hopsToOrigin(Name object, int router) {
    Network.Origin origin = domain.isLive(router) ? domain.originOf(object, router) : null;
    return origin == null || !domain.paths().isReachable(router, origin.router())
        ? -1
        : domain.paths().hops(router, origin.router());
  }
}
