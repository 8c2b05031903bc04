package cairn.tools.lab.scenario;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import cairn.tools.lab.trace.LoggedRequest;
import com.google.common.primitives.Longs;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/**
 * A workload's {@code object-size}: one size, or a distribution of sizes. An object's size is drawn
 * from its name and the seed, so it needs no table, and is independent of the object's popularity.
 */
interface ObjectSizes {
  Keys KEYS =
      Keys.ofScenario("workload.object-size")
          .key("distribution", Keys.NEEDED, "`lognormal`, `pareto` or `uniform`")
          .key("median", "for `lognormal`", "the median size")
          .key(
              "sigma",
              "1",
              "for `lognormal`: the standard deviation of the size's natural logarithm")
          .key("shape", "1.2", "for `pareto`: the index of its tail")
          .key("min", "for `pareto`, and otherwise 1", "the smallest size")
          .key(
              "max",
              "for `uniform`, and otherwise `1GB`",
              "the largest size; larger draws are cut to it");

  /** The distributions that a scenario may name. */
  enum Distribution {
    LOGNORMAL,
    PARETO,
    UNIFORM
  }

  long bytesOf(Name object, long seed);

  static ObjectSizes fixed(long bytes) {
    return (object, seed) -> bytes;
  }

  static ObjectSizes read(YamlNode node) {
    if (!node.isMap()) {
      return fixed(bytesIn(node));
    }
    YamlSection keys = node.section(KEYS);
    long min = keys.get("min").map(ObjectSizes::bytesIn).orElse(1L);
    long max = keys.get("max").map(ObjectSizes::bytesIn).orElse(1_000_000_000L);
    if (min > max) {
      throw node.error("'min' is above 'max'; swap them");
    }
    ToDoubleFunction<SplittableRandom> draw =
        switch (keys.require("distribution").choice(Distribution.class)) {
          case LOGNORMAL -> {
            node.section(KEYS.only("distribution", "median", "sigma", "min", "max"));
            long median = bytesIn(keys.require("median"));
            double sigma = keys.get("sigma").map(n -> n.number(0, 10)).orElse(1.0);
            yield random -> median * StrictMath.exp(sigma * gaussian(random));
          }
          case PARETO -> {
            node.section(KEYS.only("distribution", "shape", "min", "max"));
            long scale = bytesIn(keys.require("min"));
            double shape = keys.get("shape").map(n -> n.number(0.1, 100)).orElse(1.2);
            yield random -> scale * StrictMath.exp(Arrivals.exponential(random) / shape);
          }
          case UNIFORM -> {
            node.section(KEYS.only("distribution", "min", "max"));
            long largest = bytesIn(keys.require("max"));
            yield random -> (double) random.nextLong(min, largest + 1);
          }
        };
    return (object, seed) ->
        Longs.constrainToRange(
            Math.round(draw.applyAsDouble(new SplittableRandom(object.fingerprint(seed)))),
            min,
            max);
  }

  /** The Box-Muller transform, which unlike {@code nextGaussian} is the same in every JDK. */
  private static double gaussian(SplittableRandom random) {
    return Math.sqrt(2 * Arrivals.exponential(random))
        * StrictMath.cos(2 * Math.PI * random.nextDouble());
  }

  private static long bytesIn(YamlNode node) {
    return node.as(text -> Values.byteSize(text, 0, LoggedRequest.MAX_BYTES));
  }
}
