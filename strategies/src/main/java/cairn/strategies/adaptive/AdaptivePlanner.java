package cairn.strategies.adaptive;

import cairn.forwarder.network.Network;
import cairn.strategies.coordination.Directory;
import cairn.strategies.coordination.Planner;
import cairn.strategies.coordination.Report;
import cairn.strategies.coordination.RoundLength;
import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import io.netty.util.collection.LongObjectHashMap;
import io.netty.util.collection.LongObjectMap;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The coordinator's side of the adaptive strategy. In each round it adds the routers' request
 * counts to its {@link ObjectState}s, updates the {@link Forecast}, sets part of every store aside
 * for the window, and lets an {@link Auction} fill the rest.
 *
 * <p>The plan carries two notes beside its directory. One tells all routers the {@link Rent}, and
 * whether to use the {@link HashedWindow}. The other tells each egress how much room every router
 * has left for the {@link EgressWindow}.
 */
final class AdaptivePlanner implements Planner {
  /**
   * The most copies in a plan, each of a whole object or range. Further room goes to the window.
   */
  private static final int MAX_COPIES = 1 << 16;

  // A round waits for so many requests at least and at most, and within those limits until this
  // share of the forecast is new.
  private static final int MIN_REQUESTS = 50;
  private static final int MAX_REQUESTS = 1 << 14;
  private static final double RENEWED_BY_ROUND = 0.05;

  /** This keeps the default share of 4% under 5% even while saved credit is spent. */
  private static final double OVERSPENDING = 1.05;

  private static final int MIN_OBJECTS = 1 << 12;
  private static final int MAX_OBJECTS = 1 << 18;
  private static final int OBJECTS_PER_COPY = 16;

  // The window is the share of each store that is never planned. These are its least and its
  // largest share.
  private static final double MIN_WINDOW = 0.01;
  private static final double MAX_WINDOW = 0.8;

  /**
   * The window's size is a moving average of the room that the egresses ask for. This is the weight
   * of the latest round in it.
   */
  private static final double WINDOW_STEP = 0.3;

  /**
   * The least window when a store has {@link #LARGE_STORE} packets, so that a new large file fits.
   */
  private static final double MIN_LARGE_WINDOW = 0.05;

  private static final int LARGE_STORE = 4096;

  private final Part without;
  private final Regions regions;
  private final LinkPrices prices;
  private final Forecast forecast;
  private final Rent rent = new Rent();
  private final List<ObjectState> objects = new ArrayList<>();
  private final LongObjectMap<ObjectState> byKey = new LongObjectHashMap<>();

  /** The objects that have planned copies. During a round it also holds those just requested. */
  private final List<ObjectState> active = new ArrayList<>();

  private final int[] capacities;
  private long rounds;
  private double windowPackets;
  private double windowRent;
  private long totalObjectSize;
  private boolean isHashed;

  AdaptivePlanner(Network network, Part without, long seed) {
    this.without = without;
    forecast = new Forecast(without != Part.FADING);
    regions = new Regions(network.size(), without != Part.REGIONS, new SplittableRandom(seed));
    prices = new LinkPrices(network);
    capacities = IntStream.range(0, network.size()).map(network::capacity).toArray();
  }

  /** A round's work grows with the plan, so a larger plan waits longer. */
  static RoundLength roundLengthFor(Network network, double controlShare) {
    int copies = (int) Math.min(MAX_COPIES, HashedWindow.packetsIn(network));
    return new RoundLength(
        Duration.ofMillis(Math.max(20, copies / 64)),
        Duration.ofMinutes(20),
        MIN_REQUESTS,
        controlShare,
        OVERSPENDING);
  }

  /**
   * A round waits for between a quarter of a request and two requests for each packet of room. The
   * steadier the demand, the less a request changes the forecast, and the longer the round.
   */
  @Override
  public double requestsWanted() {
    long room = IntStream.of(capacities).asLongStream().sum();
    double wanted = RENEWED_BY_ROUND / forecast.renewalByOne();
    return Math.min(MAX_REQUESTS, Doubles.constrainToRange(wanted, room / 4.0, room * 2.0));
  }

  @Override
  public void checkNote(byte[] note) {
    MessageReader in = new MessageReader(note);
    in.rising(1 << SegmentRanges.KEY_BITS);
    in.number();
    in.rate();
  }

  @Override
  public Step plan(Round round) {
    if (rounds++ == 0) {
      inherit(round.directory());
    }
    List<ObjectState> requested = count(round.reports());
    double meanSize = (totalObjectSize + 1.0) / (objects.size() + 1);
    int[] live = new int[capacities.length];
    round.live().stream().forEach(router -> live[router] = capacities[router]);
    long room = IntStream.of(live).asLongStream().sum();
    double objectsHeld = room / meanSize;
    rent.endRound(round, room);

    isHashed =
        HashedWindow.isAlwaysUsed(round.network())
            || objectsHeld > (isHashed ? 1 : 2) * EgressWindow.MAX_ENTRIES;
    int[] plannable = plannable(live, Math.min(1, MAX_COPIES / objectsHeld), round);
    forecast.update(objects, requested, IntStream.of(plannable).asLongStream().sum());
    requested.stream().filter(object -> object.copies.isEmpty()).forEach(active::add);
    prices.update(round, meanSize);
    int[] free = plannable.clone();
    Savings savings = new Savings(round, regions, prices);
    Auction auction = new Auction(free, savings, forecast, without != Part.REPLICAS);
    auction.run(active, requested, rounds);
    for (int router = 0; router < free.length; router++) {
      rent.watch(auction.copiesAt(router), plannable[router], free[router]);
    }
    active.removeIf(object -> object.copies.isEmpty());
    for (ObjectState object : requested) {
      object.packets = 0;
      object.downloads = 0;
      object.storedAt = Network.NONE;
    }
    forgetBeyond(
        (int) Math.max(MIN_OBJECTS, Math.min(MAX_OBJECTS, OBJECTS_PER_COPY * objectsHeld)));

    MessageWriter window = new MessageWriter();
    Arrays.setAll(free, router -> live[router] - plannable[router] + free[router]);
    IntStream.of(free).forEach(window::number);
    byte[] note = window.toBytes();
    Map<Integer, byte[]> forEgresses = new TreeMap<>();
    round.network().origins().forEach(origin -> forEgresses.put(origin.router(), note));
    MessageWriter forAll = new MessageWriter().rate(Math.max(rent.millisPerSecond(), windowRent));
    // Routers lose track of the window's contents when its mode changes, so the mode is announced
    // only once enough objects have been seen to judge their size.
    if (objects.size() >= MIN_OBJECTS) {
      forAll.number(isHashed ? 1 : 0);
    }
    return new Plan(directory(), forAll.toBytes(), forEgresses);
  }

  /** Starts from the plan that an earlier coordinator left. */
  private void inherit(Directory standing) {
    for (Directory.Entry entry : standing.entries()) {
      ObjectState object = objectOf(entry.key(), entry.size());
      active.add(object);
      IntStream.of(entry.holders())
          .forEach(router -> object.add(new ObjectState.Copy(object, router, 0)));
    }
  }

  private ObjectState objectOf(long key, int size) {
    ObjectState object = byKey.get(key);
    if (object == null) {
      object = new ObjectState(key);
      byKey.put(key, object);
      objects.add(object);
    }
    totalObjectSize += Math.max(0, size - object.size);
    object.size = Math.max(object.size, size);
    return object;
  }

  /** Adds a round's reports to the objects' states, and returns the objects that were requested. */
  private List<ObjectState> count(List<Report> reports) {
    List<ObjectState> requested = new ArrayList<>();
    for (Report report : reports) {
      capacities[report.router()] = report.room();
      for (Report.Requests requests : report.requests()) {
        if (requests.key() == SegmentRanges.keyOfRange(requests.origin().prefix())) {
          // These are the misses of kinds that are left to the path.
          continue;
        }
        ObjectState object = objectOf(requests.key(), requests.size());
        if (object.packets == 0) {
          requested.add(object);
        }
        // The field is written only when it changes, because storing a reference in an old object
        // makes the garbage collector scan that object again.
        if (!requests.origin().prefix().equals(object.prefix)) {
          object.prefix = requests.origin().prefix();
        }
        object.packets += requests.count();
        // A download that began in the last round is not counted a second time.
        boolean continues =
            object.size > 1
                && object.lastRound == rounds - 1
                && object.lastIngress == report.router();
        long downloads = (requests.count() + (continues ? 0 : object.size - 1)) / object.size;
        if (downloads > 0) {
          object.downloads += (double) downloads;
          regions.observe(object, report.router(), downloads);
        }
        object.lastRound = rounds;
        object.lastIngress = report.router();
      }
    }
    windowRent = 0;
    windowPackets *= 1 - WINDOW_STEP;
    for (Report report : reports) {
      MessageReader note = new MessageReader(report.note());
      for (long key : note.rising(1 << SegmentRanges.KEY_BITS)) {
        ObjectState object = byKey.get(key);
        if (object != null && object.packets > 0) {
          object.storedAt = report.router();
        }
      }
      windowPackets += WINDOW_STEP * note.number();
      windowRent = Math.max(windowRent, note.rate());
    }
    regions.endRound(requested);
    return requested;
  }

  /**
   * Returns the packets that the plan may use at each router: the given share of its store, less
   * the window. If the window comes to less than a packet for each router, it goes to the routers
   * with the most links, because most Data passes them.
   */
  private int[] plannable(int[] capacities, double share, Round round) {
    int[] room =
        IntStream.of(capacities).map(capacity -> (int) Math.ceil(capacity * share)).toArray();
    double least = Ints.max(capacities) >= LARGE_STORE ? MIN_LARGE_WINDOW : 0;
    double wanted =
        MIN_WINDOW + windowPackets / (1 + IntStream.of(capacities).asLongStream().sum());
    double window = Doubles.constrainToRange(wanted, least, MAX_WINDOW);
    double left = Math.ceil(window * IntStream.of(room).asLongStream().sum());
    List<Integer> busiestFirst =
        new ArrayList<>(Ints.asList(IntStream.range(0, room.length).toArray()));
    busiestFirst.sort(Comparator.comparingInt(router -> -round.network().linksAt(router).length));
    for (int router : busiestFirst) {
      int taken = (int) Math.min(left, Math.ceil(window * room[router]));
      room[router] -= taken;
      left -= taken;
    }
    return room;
  }

  /** Forgets the least requested unplanned objects, once the limit is exceeded by a quarter. */
  private void forgetBeyond(int limit) {
    if (objects.size() > limit + limit / 4) {
      objects.forEach(object -> object.rate = forecast.rateOf(object));
      objects.stream()
          .filter(object -> object.copies.isEmpty())
          .sorted(Comparator.comparingDouble(object -> object.rate))
          .limit((long) objects.size() - limit)
          .forEach(object -> byKey.remove(object.key));
      objects.removeIf(object -> !byKey.containsKey(object.key));
      totalObjectSize = objects.stream().mapToLong(object -> object.size).sum();
    }
  }

  private Directory directory() {
    Directory.Builder builder = new Directory.Builder();
    active.forEach(object -> builder.add(object.entry()));
    return builder.build();
  }
}
