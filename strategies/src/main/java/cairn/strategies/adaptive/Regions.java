package cairn.strategies.adaptive;

import com.google.common.primitives.Chars;
import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Predicts at which routers an object's requests will enter the domain. It blends the object's own
 * recent ingresses with the distribution of all traffic. Several blends are scored by their
 * likelihood, and the one that has predicted best is used.
 */
final class Regions {
  /**
   * The candidate blends: the weight of all traffic beside an object's own sample, in downloads.
   */
  private static final double[] BLENDS = {1e6, 64, 16, 4, 1};

  private static final double MEMORY_DOWNLOADS = 10_000;
  private static final int SAMPLE = 64;

  private final boolean isLearning;
  private final RandomGenerator random;
  private final double[] traffic;
  private final double[] likelihoods = new double[BLENDS.length];
  private double total;
  private double blend = BLENDS[0];
  private int observed;

  Regions(int routers, boolean isLearning, RandomGenerator random) {
    traffic = new double[routers];
    this.isLearning = isLearning;
    this.random = random;
  }

  /** Scores each blend on how well it predicted this ingress, and then adds it to the sample. */
  void observe(ObjectState object, int ingress, long downloads) {
    if (isLearning && traffic[ingress] > 0 && object.sampled > 0) {
      int own = 0;
      for (int i = 0; i < sampleSize(object); i++) {
        own += object.ingresses[i] == ingress ? 1 : 0;
      }
      for (int i = 0; i < BLENDS.length; i++) {
        double weight = own + BLENDS[i] * traffic[ingress] / total;
        likelihoods[i] += StrictMath.log(weight / (sampleSize(object) + BLENDS[i]));
      }
    }
    for (long left = Math.min(downloads, SAMPLE); left > 0; left--) {
      int place = object.sampled < SAMPLE ? object.sampled : random.nextInt(object.sampled);
      object.sampled++;
      if (place < SAMPLE) {
        // The array starts at four and doubles, to avoid a copy for each request.
        object.ingresses =
            Chars.ensureCapacity(object.ingresses, place + 1, Math.max(3, place - 1));
        object.ingresses[place] = (char) ingress;
      }
    }
    traffic[ingress] += (double) downloads;
    total += (double) downloads;
    observed++;
  }

  void endRound(List<ObjectState> requested) {
    requested.forEach(object -> object.sampled = sampleSize(object));
    double kept = StrictMath.exp(-observed / MEMORY_DOWNLOADS);
    observed = 0;
    Arrays.setAll(likelihoods, i -> likelihoods[i] * kept);
    blend = BLENDS[Doubles.indexOf(likelihoods, Doubles.max(likelihoods))];
    Arrays.setAll(traffic, router -> traffic[router] * kept);
    total *= kept;
  }

  /** The routers that have had requests recently, in ascending order. */
  int[] ingresses() {
    return IntStream.range(0, traffic.length).filter(at -> traffic[at] > total * 1e-5).toArray();
  }

  /**
   * Writes into {@code shares} the share of the object's requests that each ingress is expected to
   * have.
   */
  void predict(ObjectState object, int[] ingresses, float[] shares) {
    double whole = sampleSize(object) + blend;
    for (int i = 0; i < shares.length; i++) {
      shares[i] = (float) (traffic[ingresses[i]] / total * blend / whole);
    }
    for (int i = 0; blend < BLENDS[0] && i < sampleSize(object); i++) {
      int place = Arrays.binarySearch(ingresses, object.ingresses[i]);
      if (place >= 0) {
        shares[place] += (float) (1 / whole);
      }
    }
  }

  /** The number of elements of the object's {@code ingresses} that are in use. */
  private static int sampleSize(ObjectState object) {
    return Math.min(object.sampled, SAMPLE);
  }
}
