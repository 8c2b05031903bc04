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
 * Each round counts the reports, forecasts rates and holds an {@link Auction}. A note for all says
 * that the window is hashed, and one for each egress gives every router's free room.
 */
final class AdaptivePlanner implements Planner {
  /** The plan's copies, each a whole object or range. Room beyond them is the window's. */
  private static final int MAX_COPIES = 1 << 16;

  private static final int MIN_OBJECTS = 1 << 12;
  private static final int MAX_OBJECTS = 1 << 18;
  private static final int OBJECTS_A_COPY = 16;

  // The share of each store that is never planned: the least, the most, and what churn adds.
  private static final double LEAST_WINDOW = 0.01;
  private static final double LARGEST_WINDOW = 0.8;
  private static final double WINDOW_FOR_CHURN = 0.06;

  /** A large store leaves at least this share, so that a new large file fits. */
  private static final double LEAST_LARGE_WINDOW = 0.05;

  private static final int LARGE_STORE = 4096;

  private final Part without;
  private final Regions regions;
  private final LinkPrices prices;
  private final Forecast forecast;
  private final List<ObjectState> objects = new ArrayList<>();
  private final LongObjectMap<ObjectState> byKey = new LongObjectHashMap<>();

  /** The objects that have copies, and during a round also those asked for. */
  private final List<ObjectState> active = new ArrayList<>();

  private final int[] capacities;
  private long rounds;
  private long sizes;
  private boolean isHashed;

  AdaptivePlanner(Network network, Part without, long seed) {
    this.without = without;
    forecast = new Forecast(without != Part.FADING);
    regions = new Regions(network.size(), without != Part.REGIONS, new SplittableRandom(seed));
    prices = new LinkPrices(network);
    capacities = IntStream.range(0, network.size()).map(network::capacity).toArray();
  }

  /** A round's work grows with the plan, so a larger plan waits for more requests and time. */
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
    List<ObjectState> asked = count(round.reports());
    double meanSize = (sizes + 1.0) / (objects.size() + 1);
    int[] live = new int[capacities.length];
    round.live().stream().forEach(router -> live[router] = capacities[router]);
    double objectsHeld = IntStream.of(live).asLongStream().sum() / meanSize;

    isHashed =
        HashedWindow.isCertain(round.network())
            || objectsHeld > (isHashed ? 1 : 2) * Window.MAX_ENTRIES;
    int[] plannable = plannable(live, Math.min(1, MAX_COPIES / objectsHeld), round);
    forecast.update(objects, asked, IntStream.of(plannable).asLongStream().sum());
    asked.stream().filter(object -> object.copies.isEmpty()).forEach(active::add);
    prices.update(round, meanSize);
    int[] free = plannable.clone();
    new Auction(free, new Savings(round, regions, prices), forecast, without != Part.REPLICAS)
        .run(active, asked, rounds);
    active.removeIf(object -> object.copies.isEmpty());
    for (ObjectState object : asked) {
      object.packets = 0;
      object.downloads = 0;
      object.storedAt = Network.NONE;
    }
    forgetBeyond((int) Math.max(MIN_OBJECTS, Math.min(MAX_OBJECTS, OBJECTS_A_COPY * objectsHeld)));

    MessageWriter window = new MessageWriter();
    Arrays.setAll(free, router -> live[router] - plannable[router] + free[router]);
    IntStream.of(free).forEach(window::number);
    byte[] note = window.toBytes();
    Map<Integer, byte[]> forEgresses = new TreeMap<>();
    round.network().origins().forEach(origin -> forEgresses.put(origin.router(), note));
    // Changing over loses track of what the window holds, so it waits for clear evidence.
    byte[] mode =
        objects.size() < MIN_OBJECTS ? new byte[0] : new byte[] {(byte) (isHashed ? 1 : 0)};
    return new Plan(directory(), mode, forEgresses);
  }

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
    sizes += Math.max(0, size - object.size);
    object.size = Math.max(object.size, size);
    return object;
  }

  /** Returns the objects that were asked for. */
  private List<ObjectState> count(List<Report> reports) {
    List<ObjectState> asked = new ArrayList<>();
    for (Report report : reports) {
      capacities[report.router()] = report.room();
      for (Report.Requests requests : report.requests()) {
        ObjectState object = objectOf(requests.key(), requests.size());
        if (object.packets == 0) {
          asked.add(object);
        }
        // Each write of a reference has the next collection read the object again.
        if (!requests.origin().prefix().equals(object.prefix)) {
          object.prefix = requests.origin().prefix();
        }
        object.packets += requests.count();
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
    regions.endRound(asked);
    return asked;
  }

  /**
   * That share of each store, less the window. Where this comes to less than a packet for each
   * router, those with most links have it, as most Data passes them.
   */
  private int[] plannable(int[] capacities, double share, Round round) {
    int[] room =
        IntStream.of(capacities).map(capacity -> (int) Math.ceil(capacity * share)).toArray();
    double least = Ints.max(capacities) >= LARGE_STORE ? LEAST_LARGE_WINDOW : 0;
    double wanted =
        LEAST_WINDOW
            + WINDOW_FOR_CHURN * forecast.churn()
            + forecast.tooSoon() * forecast.tooSoon();
    double window = Doubles.constrainToRange(wanted, least, LARGEST_WINDOW);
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

  /** Forgets the least wanted of the unplanned objects, once there are a quarter too many. */
  private void forgetBeyond(int limit) {
    if (objects.size() > limit + limit / 4) {
      objects.stream()
          .filter(object -> object.copies.isEmpty())
          .sorted(Comparator.comparingDouble(forecast::rateOf))
          .limit((long) objects.size() - limit)
          .forEach(object -> byKey.remove(object.key));
      objects.removeIf(object -> !byKey.containsKey(object.key));
      sizes = objects.stream().mapToLong(object -> object.size).sum();
    }
  }

  private Directory directory() {
    Directory.Builder builder = new Directory.Builder();
    active.forEach(object -> builder.add(object.entry()));
    return builder.build();
  }
}
