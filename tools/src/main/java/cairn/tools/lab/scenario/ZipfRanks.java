package cairn.tools.lab.scenario;

import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import org.apache.commons.math3.distribution.ZipfDistribution;
import org.apache.commons.math3.random.Well19937c;

/**
 * Draws ranks from 1 to n by the Zipf-Mandelbrot law, under which rank k has the weight (k +
 * plateau) to the power of minus alpha. A plateau of 0 gives Zipf's law. It needs no table.
 */
record ZipfRanks(int count, double alpha, double plateau) {
  static final int MAX_COUNT = 1_000_000_000;
  static final double MAX_ALPHA = 10;

  double weight(int rank) {
    return Math.pow(rank + plateau, -alpha);
  }

  IntSupplier open(SplittableRandom random) {
    if (alpha == 0) {
      return () -> 1 + random.nextInt(count);
    }
    return plateau == 0
        ? new ZipfDistribution(new Well19937c(random.nextLong()), count, alpha)::sample
        : () -> drawByRejection(random);
  }

  /**
   * Draws from the continuous power law, and rounds. The curve is convex, so the area around a rank
   * is at least that rank's weight, and a draw that falls in the excess is repeated.
   */
  private int drawByRejection(SplittableRandom random) {
    double first = areaUpTo(1.5) - relativeWeight(1);
    double last = areaUpTo(count + 0.5);
    while (true) {
      double area = first + (last - first) * random.nextDouble();
      int rank = (int) Math.max(1, Math.min(count, Math.round(rankAt(area))));
      if (area >= areaUpTo(rank + 0.5) - relativeWeight(rank)) {
        return rank;
      }
    }
  }

  /**
   * Weights are relative to the first rank's, so that a wide plateau cannot make them underflow.
   */
  private double relativeWeight(int rank) {
    return StrictMath.pow((rank + plateau) / (1 + plateau), -alpha);
  }

  /** The integral of the relative weight from 1 to x. */
  private double areaUpTo(double x) {
    double log = StrictMath.log1p((x - 1) / (1 + plateau));
    return (1 + plateau) * (alpha == 1 ? log : StrictMath.expm1((1 - alpha) * log) / (1 - alpha));
  }

  /** The inverse of {@link #areaUpTo}. */
  private double rankAt(double area) {
    double scaled = area / (1 + plateau);
    double log = alpha == 1 ? scaled : StrictMath.log1p((1 - alpha) * scaled) / (1 - alpha);
    return 1 + (1 + plateau) * StrictMath.expm1(log);
  }
}
