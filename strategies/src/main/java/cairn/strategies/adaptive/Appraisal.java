package cairn.strategies.adaptive;

/** Works out what copies of one name save, in milliseconds for its average request. */
final class Appraisal {
  private final Delays delays;
  private final Regions regions;
  private final float[] shares;
  private final float[] nearest;
  private float[][] toCaches = {};
  private float[] toOrigin = {};
  private long steps;

  Appraisal(Delays delays, Regions regions) {
    this.delays = delays;
    this.regions = regions;
    shares = new float[delays.ingressCount()];
    nearest = new float[delays.ingressCount()];
  }

  /** A measure of the work done so far that does not depend on the machine. */
  long steps() {
    return steps;
  }

  /** Starts on a name, with no copies. */
  void turnTo(Item item) {
    regions.predict(item, delays, shares);
    toCaches = delays.toCaches(Keys.originOf(item.key));
    toOrigin = delays.toOrigin(Keys.originOf(item.key));
    assumeNoCopies();
  }

  void assumeNoCopies() {
    System.arraycopy(toOrigin, 0, nearest, 0, nearest.length);
  }

  void assumeCopyAt(int router) {
    float[] row = toCaches[router];
    for (int i = 0; i < nearest.length; i++) {
      nearest[i] = row[i] < nearest[i] ? row[i] : nearest[i];
    }
    steps += nearest.length;
  }

  /** What one more copy there would save. */
  float savingAt(int router) {
    float[] row = toCaches[router];
    float sum = 0;
    for (int i = 0; i < nearest.length; i++) {
      float saved = nearest[i] - row[i];
      sum += shares[i] * (saved + Math.abs(saved));
    }
    steps += nearest.length;
    return sum / 2;
  }

  /** The delay that is left, which is the most that any further copy could save. */
  float remaining() {
    float sum = 0;
    for (int i = 0; i < nearest.length; i++) {
      sum += shares[i] * nearest[i];
    }
    return sum;
  }
}
