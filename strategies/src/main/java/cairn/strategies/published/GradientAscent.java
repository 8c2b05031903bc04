package cairn.strategies.published;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.packet.Name;
import cairn.strategies.demand.SegmentRanges;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * The strategy {@code gradient-ascent}. Each cache gives every object a probability of being held.
 * A consumer's request starts a probe towards the producer, which tells the caches on the way how
 * much delay a copy would save; this estimates the gradient of a concave bound on the total saving.
 * In each period the probabilities take a step along that gradient, and the store's contents are
 * drawn from them anew.
 *
 * <p>This is the projected gradient ascent of Ioannidis and Yeh, "Adaptive caching networks with
 * optimality guarantees", 2018. The details follow {@code LMIN} in their simulator.
 */
final class GradientAscent implements CachingStrategy {
  private static final Parameter<Duration> PERIOD =
      Parameter.duration("period", Duration.ofSeconds(5), "The time between steps.");
  private static final Parameter<Double> GAIN =
      Parameter.number(
          "gain", 0.1, 0, 1000, "The size of step k is this divided by the square root of k.");
  private static final Parameter<Boolean> PREFETCH =
      Parameter.flag(
          "prefetch",
          true,
          "Whether the objects drawn are prefetched, or stored when they next pass.");
  static final StrategyType TYPE =
      StrategyType.of(
          "gradient-ascent",
          "Each cache draws its contents at random, with odds that shift towards what saves most delay (Ioannidis 2018).",
          GradientAscent::new,
          PERIOD,
          GAIN,
          PREFETCH);

  /**
   * As in the authors' simulator, a gradient longer than this times the capacity is scaled to
   * length 1.
   */
  private static final double LONGEST_GRADIENT = 100;

  private final StrategyContext context;
  private final Store store;
  private final PathToProducer upstream;
  private final SegmentRanges ranges;

  /**
   * For each range, the highest segment seen of its latest version, which gives its size and its
   * packets' names.
   */
  private final Map<Name, Name> ends;

  // These two are keyed by range, and their values apply to each of the range's packets.
  private Map<Name, Double> gradient = new LinkedHashMap<>();
  private Map<Name, Double> chances = Map.of();
  private Set<Name> drawn = Set.of();
  private long steps;
  private boolean stepping;

  private GradientAscent(StrategyContext context) {
    this.context = context;
    this.store = context.store();
    this.upstream = new PathToProducer(context);
    this.ranges = SegmentRanges.of(context);
    this.ends = RecentNames.mapFor(store);
    context.every(context.get(PERIOD), this::step);
  }

  @Override
  public void onInterest(Request request) {
    if (request.source() == Request.Source.CONSUMER
        && !request.isPrefetch()
        && ranges.isFirst(request.name())) {
      upstream.probe(request.name(), chanceOf(request.name()), this::credit);
    }
  }

  @Override
  public void onMessage(int fromRouter, byte[] message) {
    upstream.onMessage(message, this::chanceOf, store.capacity() > 0, this::credit);
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    Name packet = delivery.name();
    if (store.capacity() > 0 && !packet.equals(ranges.nameOf(packet))) {
      ends.merge(
          ranges.nameOf(packet),
          packet,
          (end, next) ->
              end.segment() > next.segment() && end.equals(next.withSegment(end.segment()))
                  ? end
                  : next);
    }
    return drawn.contains(packet);
  }

  @Override
  public void onStored(Name name) {
    if (drawn.contains(name)) {
      store.keep(name);
    }
  }

  private double chanceOf(Name name) {
    return chances.getOrDefault(ranges.nameOf(name), 0.0);
  }

  private void credit(Name name, double millis) {
    Name range = ranges.nameOf(name);
    if (store.capacity() > 0
        && (gradient.size() < RecentNames.limitFor(store) || gradient.containsKey(range))) {
      gradient.merge(range, millis, Double::sum);
    }
  }

  private void step() {
    if (stepping || gradient.isEmpty()) {
      return;
    }
    double seconds = context.get(PERIOD).toNanos() / 1e9;
    double length =
        Math.sqrt(
            gradient.entrySet().stream()
                .mapToDouble(slope -> sizeOf(slope.getKey()) * slope.getValue() * slope.getValue())
                .sum());
    boolean isLong = length / seconds > LONGEST_GRADIENT * store.capacity();
    double scale = context.get(GAIN) / Math.sqrt((double) ++steps) / (isLong ? length : seconds);
    Map<Name, Double> before = chances;
    Map<Name, Double> direction = gradient;
    double room = Math.min(store.capacity(), store.maxBytes() / meanSize());
    int limit = RecentNames.limitFor(store) + store.capacity();
    gradient = new LinkedHashMap<>();
    stepping = true;
    context.offload(
        () -> {
          Map<Name, Double> moved = new LinkedHashMap<>(before);
          direction.forEach((name, slope) -> moved.merge(name, scale * slope, Double::sum));
          return CacheProbabilities.project(moved, this::sizeOf, Math.floor(room), limit);
        },
        projected -> adopt(projected, Math.floor(room)),
        () -> stepping = false);
  }

  /** The range's size in packets. Any thread may call this. */
  private int sizeOf(Name range) {
    return ranges.sizeThrough(ends.getOrDefault(range, range));
  }

  private double meanSize() {
    return store.size() == 0 ? 1 : (double) store.bytes() / store.size();
  }

  private void adopt(Map<Name, Double> projected, double room) {
    stepping = false;
    chances = projected;
    Set<Name> next = new LinkedHashSet<>();
    CacheProbabilities.draw(projected, this::sizeOf, room, context.random().nextDouble())
        .forEach(
            (range, count) ->
                next.addAll(ranges.packetsBeside(ends.getOrDefault(range, range), count)));
    drawn.stream().filter(name -> !next.contains(name)).forEach(store::drop);
    drawn = next;
    for (Name name : drawn) {
      if (!store.keep(name) && context.get(PREFETCH)) {
        context.prefetch(name);
      }
    }
  }
}
