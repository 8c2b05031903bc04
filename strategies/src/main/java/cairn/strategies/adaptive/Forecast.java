package cairn.strategies.adaptive;

import java.util.Arrays;
import java.util.Collection;
import java.util.Map;

/**
 * Predicts each name's request rate. Counts are kept at many speeds of fading, and each speed is
 * scored on the requests that its top names went on to get. The best one is used.
 */
final class Forecast {
  static final int SPEEDS = 14;

  /** Each later speed remembers for twice as long. */
  private static final double SHORTEST_MEMORY_SECONDS = 4;

  /** Counts that share these leading bits of a float are within a sixteenth of each other. */
  private static final int GRADE_SHIFT = 19;

  private static final int GRADES = 1 << (Integer.SIZE - 1 - GRADE_SHIFT);
  private static final float NEGLIGIBLE = 1e-9f;
  private static final int SCORED_REQUESTS_A_NAME = 5;
  private static final int MIN_SCORED_REQUESTS = 5000;

  /** The earlier rounds' verdict on the counts weighs as much as this many names of a new one. */
  private static final int PRIOR_NAMES = 10;

  /** The top quarter's order decides only replicas and places, and so counts for less. */
  private static final double HEAD_WEIGHT = 0.25;

  private static final int SINGLES_REMEMBERED = 1000;
  private static final double LEAST_RETURN = 0.02;
  private static final double GRAIN_KEPT = 0.9;
  private static final double LEAST_TRUST = 0.001;

  private final boolean fades;
  private final double[] scores = new double[SPEEDS];

  /** The time that each speed's counts cover, faded alike. */
  private final double[] seconds = new double[SPEEDS];

  private final int[][] namesByGrade = new int[SPEEDS][GRADES];
  private final long[][] requestsByGrade = new long[SPEEDS][GRADES];
  private long requests;
  private int best = SPEEDS - 1;

  /** The share of what the counts predict that has been coming true. */
  private double trust = 1;

  /** The most that one sampled request has lately added to a count. */
  private double largestGrain = 1;

  /**
   * Of the names asked for just once, how many have come back, and how many a count of one
   * predicts.
   */
  private double returned = PRIOR_NAMES;

  private double expectedBack = PRIOR_NAMES;

  Forecast(boolean fades) {
    this.fades = fades;
  }

  /** The time that the counts in use cover, which is also how long their forecast should hold. */
  double horizonSeconds() {
    return Math.max(1, seconds[best]);
  }

  /**
   * Compares how many of the known names were asked for with how many the counts predicted. Where
   * popularity passes within a round, counts say little and rates are scaled down.
   */
  void check(Collection<Item> items, Observed observed) {
    double exposure = observed.seconds() / observed.grain() / horizonSeconds();
    largestGrain = Math.max(observed.grain(), largestGrain * GRAIN_KEPT);
    double predicted = PRIOR_NAMES;
    if (expectedBack > SINGLES_REMEMBERED) {
      returned *= SINGLES_REMEMBERED / expectedBack;
      expectedBack = SINGLES_REMEMBERED;
    }
    double asked = PRIOR_NAMES * trust;
    for (Item item : items) {
      // One request alone may be noise, and predicts nothing.
      double repeats = item.counts[best] - largestGrain;
      if (repeats > 0) {
        predicted -= StrictMath.expm1(-repeats * exposure);
        asked += observed.requests().containsKey(item) ? 1 : 0;
      } else if (item.counts[best] > NEGLIGIBLE) {
        expectedBack += Math.min(1, item.counts[best] * exposure);
        returned += observed.requests().containsKey(item) ? 1 : 0;
      }
    }
    if (!observed.requests().isEmpty()) {
      trust = Math.max(LEAST_TRUST, Math.min(1, asked / predicted));
    }
  }

  /** False for a stream of names that are asked for once and never again. */
  boolean doNamesReturn() {
    return returned > LEAST_RETURN * expectedBack;
  }

  /** Takes a round's requests, and sets every rate. {@code held} names fit the domain's caches. */
  void update(Collection<Item> items, Map<Item, Long> round, double elapsedSeconds, int held) {
    score(round, held);
    float[] kept = new float[SPEEDS];
    for (int speed = 0; speed < SPEEDS; speed++) {
      // A quiet spell says nothing about what has become unpopular.
      double elapsed = round.isEmpty() ? 0 : elapsedSeconds;
      kept[speed] = (float) StrictMath.exp(-elapsed / Math.scalb(SHORTEST_MEMORY_SECONDS, speed));
      seconds[speed] = seconds[speed] * kept[speed] + elapsed;
      Arrays.fill(namesByGrade[speed], 0);
    }
    round.forEach(
        (item, count) -> {
          for (int speed = 0; speed < SPEEDS; speed++) {
            item.counts[speed] += count / Math.max(NEGLIGIBLE, kept[speed]);
          }
        });
    float discount = doNamesReturn() ? 0 : (float) largestGrain;
    float rateOfOne = (float) (trust / horizonSeconds());
    for (Item item : items) {
      for (int speed = 0; speed < SPEEDS; speed++) {
        float count = Math.max(NEGLIGIBLE, item.counts[speed] * kept[speed]);
        item.counts[speed] = count;
        namesByGrade[speed][grade(count)]++;
      }
      item.rate = Math.max(0, item.counts[best] - discount) * rateOfOne;
    }
  }

  private void score(Map<Item, Long> round, int held) {
    requests = 0;
    for (long[] grades : requestsByGrade) {
      Arrays.fill(grades, 0);
    }
    round.forEach(
        (item, count) -> {
          requests += count;
          for (int speed = 0; speed < SPEEDS; speed++) {
            requestsByGrade[speed][grade(item.counts[speed])] += count;
          }
        });
    double memory = Math.max(MIN_SCORED_REQUESTS, SCORED_REQUESTS_A_NAME * held);
    double kept = StrictMath.exp(-round.size() / memory);
    for (int speed = 0; speed < SPEEDS; speed++) {
      double served = requestsForTop(speed, held) + HEAD_WEIGHT * requestsForTop(speed, held / 4);
      scores[speed] = scores[speed] * kept + served * round.size() / Math.max(1, requests);
    }
    best = SPEEDS - 1;
    for (int speed = SPEEDS - 2; fades && speed >= 0; speed--) {
      if (scores[speed] > scores[best]) {
        best = speed;
      }
    }
  }

  private double requestsForTop(int speed, int names) {
    double sum = 0;
    int left = names;
    for (int grade = GRADES - 1; grade > 0 && left > 0; grade--) {
      int here = namesByGrade[speed][grade];
      if (here > 0) {
        sum += requestsByGrade[speed][grade] * Math.min(1, (double) left / here);
        left -= here;
      }
    }
    return sum;
  }

  private static int grade(float count) {
    return Float.floatToRawIntBits(count) >>> GRADE_SHIFT;
  }
}
