package cairn.strategies.adaptive;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Predicts each object's request rate. An object has {@link #SPEEDS} request counts, which decay
 * exponentially at different speeds, and its rate is a weighted sum of them. Each round takes one
 * step of expectation maximisation on the weights, towards the speeds that predicted that round's
 * requests best. Time is measured in requests, so a quiet night changes nothing.
 */
final class Forecast {
  static final int SPEEDS = 7;

  /** Each speed remembers this many times as many requests as the one before it. */
  private static final double STEP = 4;

  /** The weights are learnt from about this many of the latest downloads. */
  private static final double MEMORY = 1000;

  /** No weight falls below this, so that a speed can recover when demand changes. */
  private static final double LEAST_WEIGHT = 1e-4;

  /** When a unit passes this, the counts are scaled down, long before they could overflow. */
  private static final double LARGEST_UNIT = 1e100;

  private static final double MAX_DECAY_EXPONENT = 50;

  private final boolean fades;
  private final double[] weights = new double[SPEEDS];
  private final double[] totals = new double[SPEEDS];
  private boolean hasCounts;

  /**
   * What one request adds to the count of each speed. The units grow over time, which makes old
   * requests count for less without visiting every object.
   */
  private final double[] units = new double[SPEEDS];

  Forecast(boolean fades) {
    this.fades = fades;
    Arrays.fill(weights, 1.0 / SPEEDS);
    Arrays.fill(units, 1);
    Arrays.fill(totals, 1);
  }

  /** The share of all requests that each of the object's packets is expected to get. */
  double rateOf(ObjectState object) {
    return shareOf(object.counts) / object.size;
  }

  /** The rate of an object that has just been requested for the first time. */
  double rateOfNewcomer() {
    return shareOf(units);
  }

  /**
   * The weight of the newest request in the forecast, as a share of all the requests that it
   * remembers. It is small when demand is steady, because the slow speeds then count most.
   */
  double renewalByOne() {
    return rateOfNewcomer() / DoubleStream.of(weights).sum();
  }

  /** The rate of an object that was requested once, as the slowest speed sees it. */
  double lastingRateOfOne() {
    return DoubleStream.of(weights).sum() * units[SPEEDS - 1] / totals[SPEEDS - 1];
  }

  /**
   * Learns from a round's requests and adds them to the counts.
   *
   * @param room the packets that the plan may hold, which sets how much each speed remembers
   */
  void update(Collection<ObjectState> all, List<ObjectState> requested, long room) {
    if (hasCounts) {
      learn(requested);
    }
    hasCounts |= !requested.isEmpty();
    long requests = requested.stream().mapToLong(object -> object.packets).sum();
    for (int speed = 0; speed < SPEEDS; speed++) {
      double memory = Math.max(1, room) * StrictMath.pow(STEP, speed - 1);
      units[speed] *= fades ? StrictMath.exp(Math.min(MAX_DECAY_EXPONENT, requests / memory)) : 1;
      if (units[speed] > LARGEST_UNIT) {
        for (ObjectState object : all) {
          object.counts[speed] /= units[speed];
        }
        totals[speed] /= units[speed];
        units[speed] = 1;
      }
      totals[speed] += requests * units[speed];
      for (ObjectState object : requested) {
        object.counts[speed] += object.packets * units[speed];
      }
    }
  }

  private void learn(List<ObjectState> requested) {
    double[] predicted = new double[SPEEDS];
    double downloads = 0;
    for (ObjectState object : requested) {
      double share = shareOf(object.counts);
      downloads += object.downloads;
      for (int speed = 0; share > 0 && speed < SPEEDS; speed++) {
        double part = weights[speed] * object.counts[speed] / totals[speed];
        predicted[speed] += object.downloads * part / share;
      }
    }
    double step = Math.min(1, downloads / MEMORY);
    for (int speed = 0; step > 0 && speed < SPEEDS; speed++) {
      double moved = (1 - step) * weights[speed] + step * predicted[speed] / downloads;
      weights[speed] = Math.max(LEAST_WEIGHT, moved);
    }
  }

  private double shareOf(double[] counts) {
    double sum = 0;
    for (int speed = 0; speed < SPEEDS; speed++) {
      sum += weights[speed] * counts[speed] / totals[speed];
    }
    return sum;
  }
}
