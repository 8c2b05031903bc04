package cairn.strategies.adaptive;

import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.strategies.coordination.Directory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the planner knows of one object, or of one range of a long object's segments. It shares its
 * empty parts with the others, as packets wait while the collector copies each new one.
 */
final class ObjectState {
  /** A planned copy, which saves the object's average request so many milliseconds. */
  static final class Copy {
    final ObjectState object;
    final int router;
    float saving;

    Copy(ObjectState object, int router, float saving) {
      this.object = object;
      this.router = router;
      this.saving = saving;
    }

    /** The delay that each of its packets saves the domain's average request. */
    double value() {
      return object.rate * saving;
    }
  }

  private static final char[] NO_INGRESSES = {};

  final long key;
  List<Copy> copies = Collections.emptyList();

  /** A router that reported an unplanned copy in this round. */
  int storedAt = Network.NONE;

  /** The packets asked for, faded at each of the {@link Forecast}'s speeds. */
  final double[] counts = new double[Forecast.SPEEDS];

  /** Its origins' prefix; unknown in an inherited plan, until it is asked for. */
  @Nullable Name prefix;

  int size;

  /** The share of all requests that each of its packets is expected to get. */
  double rate;

  // This round's packets, and the downloads among them that did not start in the round before.
  long packets;
  double downloads;
  long lastRound = -1;
  int lastIngress = Network.NONE;

  // An even sample of its recent downloads' ingresses, and how many that stands for.
  char[] ingresses = NO_INGRESSES;
  int sampled;

  private Directory.@Nullable Entry entry;

  ObjectState(long key) {
    this.key = key;
  }

  void add(Copy copy) {
    copies = copies.isEmpty() ? new ArrayList<>(1) : copies;
    copies.add(copy);
  }

  void remove(Copy copy) {
    copies.remove(copy);
    entry = null;
  }

  /** The same object while nothing changes, so that a round leaves the collector little to copy. */
  Directory.Entry entry() {
    if (entry == null || entry.size() != size || entry.holders().length != copies.size()) {
      int[] holders = new int[copies.size()];
      Arrays.setAll(holders, i -> copies.get(i).router);
      Arrays.sort(holders);
      entry = new Directory.Entry(key, size, holders);
    }
    return entry;
  }
}
