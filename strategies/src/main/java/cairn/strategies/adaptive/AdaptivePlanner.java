package cairn.strategies.adaptive;

import cairn.forwarder.network.Network;
import cairn.strategies.coordination.Directory;
import cairn.strategies.coordination.KeyNote;
import cairn.strategies.coordination.Planner;
import cairn.strategies.coordination.Report;
import cairn.strategies.coordination.RoundLength;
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
 * <p>The plan carries two notes beside its directory. One tells all routers whether to use the
 * {@link HashedWindow}. The other tells each egress how much room every router has left for the
 * {@link EgressWindow}.
 */
final class AdaptivePlanner implements Planner {
  /**
   * The most copies in a plan, each of a whole object or range. Further room goes to the window.
   */
  private static final int MAX_COPIES = 1 << 16;

  private static final int MIN_OBJECTS = 1 << 12;
  private static final int MAX_OBJECTS = 1 << 18;
  private static final int OBJECTS_PER_COPY = 16;

  // The window is the share of each store that is never planned. These are its least share, its
  // largest share, and what it gains when the forecast's churn is 1.
  private static final double MIN_WINDOW = 0.01;
  private static final double MAX_WINDOW = 0.8;
  private static final double WINDOW_FOR_CHURN = 0.06;

  /**
   * The least window when a store has {@link #LARGE_STORE} packets, so that a new large file fits.
   */
  private static final double MIN_LARGE_WINDOW = 0.05;

  private static final int LARGE_STORE = 4096;

  private final Part without;
  private final Regions regions;
  private final LinkPrices prices;
  private final Forecast forecast;
  private final List<ObjectState> objects = new ArrayList<>();
  private final LongObjectMap<ObjectState> byKey = new LongObjectHashMap<>();

  /** The objects that have planned copies. During a round it also holds those just requested. */
  private final List<ObjectState> active = new ArrayList<>();

  private final int[] capacities;
  private long rounds;
  private long totalObjectSize;
  private boolean isHashed;

  AdaptivePlanner(Network network, Part without, long seed) {
    this.without = without;
    forecast = new Forecast(without != Part.FADING);
    regions = new Regions(network.size(), without != Part.REGIONS, new SplittableRandom(seed));
    prices = new LinkPrices(network);
    capacities = IntStream.range(0, network.size()).map(network::capacity).toArray();
  }

  /** A round's work grows with the plan, so a larger plan waits for more requests and more time. */
  static RoundLength roundLengthFor(Network network, double controlShare) {
    int copies = (int) Math.min(MAX_COPIES, HashedWindow.packetsIn(network));
    return new RoundLength(
        Duration.ofMillis(Math.max(20, copies / 64)),
        Duration.ofMinutes(20),
        Math.max(50, copies / 4),
        controlShare);
  }

  @Override
  public void checkNote(byte[] note) {
    KeyNote.keysIn(note);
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
    double objectsHeld = IntStream.of(live).asLongStream().sum() / meanSize;

    isHashed =
        HashedWindow.isAlwaysUsed(round.network())
            || objectsHeld > (isHashed ? 1 : 2) * EgressWindow.MAX_ENTRIES;
    int[] plannable = plannable(live, Math.min(1, MAX_COPIES / objectsHeld), round);
    forecast.update(objects, requested, IntStream.of(plannable).asLongStream().sum());
    requested.stream().filter(object -> object.copies.isEmpty()).forEach(active::add);
    prices.update(round, meanSize);
    int[] free = plannable.clone();
    new Auction(free, new Savings(round, regions, prices), forecast, without != Part.REPLICAS)
        .run(active, requested, rounds);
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
    // Routers lose track of the window's contents when its mode changes, so the mode is announced
    // only once enough objects have been seen to judge their size.
    byte[] mode =
        objects.size() < MIN_OBJECTS ? new byte[0] : new byte[] {(byte) (isHashed ? 1 : 0)};
    return new Plan(directory(), mode, forEgresses);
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
    for (Report report : reports) {
      for (long key : KeyNote.keysIn(report.note())) {
        ObjectState object = byKey.get(key);
        if (object != null && object.packets > 0) {
          object.storedAt = report.router();
        }
      }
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
        MIN_WINDOW
            + WINDOW_FOR_CHURN * forecast.churn()
            + forecast.unplannableShare() * forecast.unplannableShare();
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
      objects.stream()
          .filter(object -> object.copies.isEmpty())
          .sorted(Comparator.comparingDouble(forecast::rateOf))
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
