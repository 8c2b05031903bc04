package cairn.tools.lab.scenario;

import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;

/**
 * The shot noise model, in which objects are popular for a while and then forgotten. New objects
 * appear as a Poisson process. Each has a volume, its expected number of requests, drawn from a
 * Pareto distribution, and its request rate decays exponentially from its birth.
 *
 * <p>Each object also has a home region, from which the share {@code locality} of its requests
 * come. The others come from any consumer.
 *
 * @param birthRate new objects a second
 * @param lifetime the mean age of an object when it is requested, in seconds
 * @param volume the mean of the volumes
 */
record ShotNoiseSource(
    double birthRate,
    double lifetime,
    double volume,
    double shape,
    double locality,
    List<List<Integer>> regions,
    Audience audience)
    implements RequestSource {
  private static final int MAX_BIRTHS_PER_LIFETIME = 1_000_000;

  /** Births start this many lifetimes before the first request, so that demand starts steady. */
  private static final int HISTORY_LIFETIMES = 10;

  private static final Keys KEYS =
      Keys.ofScenario("workload.shot-noise")
          .key("lifetime", "`1min`", "the mean age of an object when it is requested")
          .key("volume", "20", "the mean number of requests for an object")
          .key("shape", "2", "of the Pareto distribution of the volumes; nearer 1 is more skewed")
          .key("locality", "0", "the share of an object's requests that come from its home region")
          .key("regions", "4", "how many groups of nearby consumers there are");

  static ShotNoiseSource read(YamlNode node, double rate, Audience audience, Network network) {
    YamlSection keys = node.section(KEYS);
    double lifetime =
        keys.get("lifetime")
                .map(WorkloadReader::positiveTime)
                .orElse(Duration.ofMinutes(1))
                .toNanos()
            / 1e9;
    double volume = keys.get("volume").map(n -> n.number(1, 1e6)).orElse(20.0);
    if (rate / volume * lifetime > MAX_BIRTHS_PER_LIFETIME) {
      throw node.error(
          "over "
              + MAX_BIRTHS_PER_LIFETIME
              + " objects would appear in one lifetime; shorten 'lifetime', raise 'volume' or lower 'rate'");
    }
    return new ShotNoiseSource(
        rate / volume,
        lifetime,
        volume,
        keys.get("shape").map(n -> n.number(1.1, 100)).orElse(2.0),
        keys.get("locality").map(n -> n.number(0, 1)).orElse(0.0),
        audience.regions(
            keys.get("regions").map(n -> n.integer(1, Network.MAX_ROUTERS)).orElse(4), network),
        audience);
  }

  /**
   * An object's next request.
   *
   * @param remaining the volume that the object has left after it
   */
  private record Shot(double seconds, double remaining, Name name, List<Integer> home) {}

  @Override
  public Cursor open(SplittableRandom random) {
    return new Cursor() {
      private final PriorityQueue<Shot> due =
          new PriorityQueue<>(Comparator.comparingDouble(Shot::seconds));
      private double nextBirth = -HISTORY_LIFETIMES * lifetime;
      private long births;

      @Override
      public Fetch next() {
        while (due.isEmpty() || nextBirth <= due.element().seconds) {
          addObject();
          nextBirth += Arrivals.exponential(random) / birthRate;
        }
        Shot shot = due.remove();
        scheduleAfter(shot);
        int router =
            random.nextDouble() < locality
                ? shot.home.get(random.nextInt(shot.home.size()))
                : audience.anyConsumer(random);
        return new Fetch((long) (shot.seconds * 1e9), router, shot.name, 1, UNSIZED);
      }

      private void addObject() {
        double whole =
            volume * (shape - 1) / shape * StrictMath.exp(Arrivals.exponential(random) / shape);
        double start = Math.max(0, nextBirth);
        scheduleAfter(
            new Shot(
                start,
                whole * StrictMath.exp((nextBirth - start) / lifetime),
                audience.nameOf(++births),
                regions.get(random.nextInt(regions.size()))));
      }

      /** Each request uses up an exponential amount of the volume, which decays with time. */
      private void scheduleAfter(Shot last) {
        double remaining = last.remaining - Arrivals.exponential(random);
        if (remaining > 0) {
          double seconds = last.seconds + lifetime * StrictMath.log(last.remaining / remaining);
          due.add(new Shot(seconds, remaining, last.name, last.home));
        }
      }
    };
  }
}
