package cairn.tools.lab;

import com.google.common.collect.ImmutableList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/**
 * A small scenario that is drawn from a seed, for {@link LossesCommand}. Sizes, rates and times are
 * drawn evenly on a logarithmic scale. The kinds of demand take turns from one seed to the next.
 */
final class RandomScenario {
  private static final ImmutableList<String> DEMANDS =
      ImmutableList.of("zipf", "drift", "bursts", "live", "updates", "downloads", "mix", "switch");
  private static final ImmutableList<String> SHAPES =
      ImmutableList.of("tree", "random-tree", "scale-free");

  /** The packets requested in the warm-up, and again in the measured part. */
  private static final int PACKETS = 12_000;

  private final long seed;
  private final SplittableRandom random;

  RandomScenario(long seed) {
    this.seed = seed;
    random = new SplittableRandom(seed);
  }

  String demand() {
    return DEMANDS.get(Math.floorMod(seed, DEMANDS.size()));
  }

  /** Draws the text of a scenario file that compares these strategies. */
  String draw(List<String> strategies) {
    long routers = between(8, 40);
    return String.format(
        Locale.ROOT,
        """
        network: {generate: %s, routers: %d, cache: %d, origins: %d, origin-placement: random, origin-delay: %dms, seed: %d}
        workload: {%s, consumers: all, seed: %d}
        strategies:
          - %s
        """,
        SHAPES.get(random.nextInt(SHAPES.size())),
        routers,
        routers * between(10, 300),
        between(1, 3),
        between(2, 80),
        seed,
        workload(between(50, 2000)),
        seed,
        String.join("\n  - ", strategies));
  }

  private String workload(long rate) {
    String pace = ", rate: " + rate + ", warmup: " + PACKETS + ", requests: " + PACKETS;
    return switch (demand()) {
      case "zipf" -> zipf(0) + pace;
      case "drift" -> zipf(1.0 / between(20, 1000)) + pace;
      case "bursts" -> bursts() + pace;
      case "live" -> live() + pace;
      case "updates" -> zipf(0) + updates(between(1, 60)) + pace;
      case "downloads" -> zipf(0) + downloads(between(4, 20), rate);
      case "mix" -> "mix: [{" + live() + "}, {" + zipf(0) + "}, {" + bursts() + "}]" + pace;
      default -> switching(PACKETS * 1500L / rate) + pace;
    };
  }

  private String zipf(double drift) {
    return String.format(
        Locale.ROOT,
        "zipf: {objects: %d, alpha: %.2f, drift: %.4f}",
        between(1000, 50_000),
        random.nextDouble(0.6, 1.2),
        drift);
  }

  private String bursts() {
    return String.format(
        Locale.ROOT,
        "shot-noise: {lifetime: %ds, volume: %d, locality: %.1f}",
        between(1, 60),
        between(3, 50),
        random.nextDouble());
  }

  private String live() {
    return "live: {channels: " + between(3, 50) + ", lag: " + between(2, 30) + "s}";
  }

  private static String updates(long seconds) {
    return ", freshness: " + seconds + "s, update: " + 3 * seconds + "s";
  }

  private static String downloads(long segments, long packetRate) {
    return String.format(
        Locale.ROOT,
        ", fetch: segments, object-size: %d, rate: %d, warmup: %3$d, requests: %3$d",
        segments * 1024,
        packetRate / segments,
        PACKETS / segments);
  }

  /** Live video and Zipf demand, of which one gives way to the other at that time. */
  private String switching(long millis) {
    List<String> parts = random.nextBoolean() ? List.of(live(), zipf(0)) : List.of(zipf(0), live());
    return String.format(
        Locale.ROOT,
        "mix: [{%s, until: %3$dms}, {%s, from: %3$dms}]",
        parts.get(0),
        parts.get(1),
        millis);
  }

  private long between(int least, int most) {
    return Math.round(least * StrictMath.pow((double) most / least, random.nextDouble()));
  }
}
