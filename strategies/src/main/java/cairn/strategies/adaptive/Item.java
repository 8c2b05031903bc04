package cairn.strategies.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** What the coordinator knows of one name. */
final class Item {
  private static final int MAX_ASKERS = 64;
  private static final char[] NOBODY = {};

  final long key;

  /** Its requests, faded at each of {@link Forecast}'s speeds. */
  final float[] counts = new float[Forecast.SPEEDS];

  final List<Copy> copies = new ArrayList<>(0);

  /** The requests a second that are expected. */
  float rate;

  /** Whether it was asked for, or its copies changed, since it was last considered. */
  boolean isTouched;

  /** The ingresses of its latest requests, or of a sample of them. */
  private char[] askers = NOBODY;

  private int askerCount;

  Item(long key) {
    this.key = key;
  }

  int askerCount() {
    return askerCount;
  }

  int asker(int index) {
    return askers[index];
  }

  void addAsker(int router, RandomGenerator random) {
    if (askerCount == MAX_ASKERS) {
      askers[random.nextInt(MAX_ASKERS)] = (char) router;
      return;
    }
    if (askerCount == askers.length) {
      askers = Arrays.copyOf(askers, Math.max(4, 2 * askerCount));
    }
    askers[askerCount++] = (char) router;
  }

  @Nullable Copy copyAt(int router) {
    for (Copy copy : copies) {
      if (copy.router == router) {
        return copy;
      }
    }
    return null;
  }

  /** Whether the plan has room for a copy of it. */
  boolean hasRoom() {
    for (Copy copy : copies) {
      if (!copy.isOutbid) {
        return true;
      }
    }
    return false;
  }

  int[] places() {
    int[] places = new int[copies.size()];
    Arrays.setAll(places, i -> Places.of(copies.get(i).router, copies.get(i).isPromised));
    Arrays.sort(places);
    return places;
  }
}
