package cairn.strategies.adaptive;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Predicts where a name's requests will come from, by blending its own askers with the domain's
 * traffic. The blend in use is the one that has best predicted the askers so far.
 */
final class Regions {
  /** How many requests' worth of weight the domain's traffic has beside a name's own. */
  private static final double[] BLENDS = {1e6, 256, 64, 16, 4, 1, 0.25};

  private static final double MEMORY_REQUESTS = 10_000;

  /** More requests than this from one report, for one name, say no more about its region. */
  private static final int MAX_BURST = 16;

  private final boolean isLearning;
  private final RandomGenerator random;
  private final double[] traffic;
  private final double[] likelihoods = new double[BLENDS.length];
  private double totalTraffic;
  private double blend = BLENDS[0];
  private int observed;

  Regions(int routers, boolean isLearning, RandomGenerator random) {
    this.traffic = new double[routers];
    this.isLearning = isLearning;
    this.random = random;
  }

  /** Takes requests for a name at an ingress, of the name's total in this round. */
  void observe(Item item, int router, long requests, long total) {
    if (isLearning && traffic[router] > 0 && item.askerCount() > 0) {
      int own = 0;
      for (int i = 0; i < item.askerCount(); i++) {
        own += item.asker(i) == router ? 1 : 0;
      }
      double share = traffic[router] / totalTraffic;
      for (int i = 0; i < BLENDS.length; i++) {
        likelihoods[i] +=
            StrictMath.log((own + BLENDS[i] * share) / (item.askerCount() + BLENDS[i]));
      }
    }
    double samples = requests * Math.min(1, (double) MAX_BURST / total);
    for (int left = (int) (samples + random.nextDouble()); left > 0; left--) {
      item.addAsker(router, random);
    }
    traffic[router] += requests;
    totalTraffic += requests;
    observed++;
  }

  void endRound() {
    double kept = StrictMath.exp(-observed / MEMORY_REQUESTS);
    observed = 0;
    int best = 0;
    for (int i = 0; i < BLENDS.length; i++) {
      likelihoods[i] *= kept;
      best = likelihoods[i] > likelihoods[best] ? i : best;
    }
    blend = BLENDS[best];
    Arrays.setAll(traffic, router -> traffic[router] * kept);
    totalTraffic *= kept;
  }

  /** The routers that have had requests lately. */
  IntStream ingresses() {
    return IntStream.range(0, traffic.length)
        .filter(router -> traffic[router] > totalTraffic * 1e-5);
  }

  /** Writes the share of the name's requests that each of the delays' ingresses will have. */
  void predict(Item item, Delays delays, float[] shares) {
    double whole = item.askerCount() + blend;
    double scale = blend / whole / totalTraffic;
    for (int i = 0; i < shares.length; i++) {
      shares[i] = (float) (traffic[delays.ingress(i)] * scale);
    }
    float one = (float) (1 / whole);
    for (int i = 0; i < item.askerCount(); i++) {
      int place = delays.placeOf(item.asker(i));
      if (place >= 0) {
        shares[place] += one;
      }
    }
  }
}
