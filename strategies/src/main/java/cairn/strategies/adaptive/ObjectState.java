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
 * What the planner knows about one object, or about one range of a long object's segments. Empty
 * lists and arrays are shared between instances, because packets wait while the garbage collector
 * copies new objects.
 */
final class ObjectState {
  /**
   * A planned copy. Its {@code saving} is the milliseconds that it saves the object's average
   * request.
   */
  static final class Copy {
    final ObjectState object;
    final int router;
    float saving;

    Copy(ObjectState object, int router, float saving) {
      this.object = object;
      this.router = router;
      this.saving = saving;
    }

    /** The delay that each of this copy's packets saves the domain's average request. */
    double value() {
      return object.rate * saving;
    }
  }

  private static final char[] NO_INGRESSES = {};

  final long key;
  List<Copy> copies = Collections.emptyList();

  /** A router that reported holding an unplanned copy in this round. */
  int storedAt = Network.NONE;

  /** The packets requested, decayed at each of the {@link Forecast}'s speeds. */
  final double[] counts = new double[Forecast.SPEEDS];

  /**
   * The prefix of its origins. For an object of an inherited plan it is null until a request comes.
   */
  @Nullable Name prefix;

  int size;

  /** The share of all requests that each of its packets is expected to get. */
  double rate;

  // The packets requested in this round, and the downloads that started in this round.
  long packets;
  double downloads;
  long lastRound = -1;
  int lastIngress = Network.NONE;

  // A reservoir sample of the ingresses of its recent downloads, and the number of downloads that
  // the sample was drawn from.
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

  /** Its entry in the directory. The instance is reused until it changes, to make less garbage. */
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
