package cairn.tools.lab.scenario;

import cairn.forwarder.packet.Name;
import java.util.SplittableRandom;

/**
 * The times at which producers change their objects: a Poisson process for each object. The times
 * follow from the seed and the object's name, so no table of objects is needed, and every process
 * of a testbed agrees on them.
 *
 * @param meanNanos the mean time between two changes of one object
 */
public record Updates(long meanNanos, long seed) {
  /** Whether the object changed after {@code from}, and no later than {@code to}. */
  public boolean hasChanged(Name object, long from, long to) {
    // Time is cut into slots of the mean's length, each with a random stream of its own.
    long objectSeed = object.fingerprint(seed);
    for (long slot = Math.floorDiv(from, meanNanos); slot * meanNanos < to; slot++) {
      SplittableRandom random = new SplittableRandom(objectSeed + slot);
      for (double at = Arrivals.exponential(random); at < 1; at += Arrivals.exponential(random)) {
        long change = slot * meanNanos + (long) (at * meanNanos);
        if (change > from) {
          return change <= to;
        }
      }
    }
    return false;
  }
}
