package cairn.strategies.vip;

import cairn.forwarder.packet.Name;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Groups the stored packets by object, and finds the object with the lowest cache score. */
final class HeldObjects {
  private static final class Held {
    final Name object;
    final Set<Name> packets = new LinkedHashSet<>();

    /**
     * The score when it was last looked up. Scores only rise, so only the lowest must be looked up
     * again.
     */
    double score = Flows.NONE;

    Held(Name object) {
      this.object = object;
    }
  }

  private final Flows received;
  private final Map<Name, Held> byObject = new HashMap<>();
  private final NavigableSet<Held> lowestFirst =
      new TreeSet<>(
          Comparator.<Held>comparingDouble(held -> held.score).thenComparing(held -> held.object));

  HeldObjects(Flows received) {
    this.received = received;
  }

  int size() {
    return byObject.size();
  }

  void add(Name packet) {
    Held held = byObject.computeIfAbsent(packet.object(), Held::new);
    held.packets.add(packet);
    lowestFirst.add(held);
  }

  void remove(Name packet) {
    Held held = byObject.get(packet.object());
    if (held != null && held.packets.remove(packet) && held.packets.isEmpty()) {
      byObject.remove(held.object);
      lowestFirst.remove(held);
    }
  }

  /** A packet of the object with the lowest score. */
  @Nullable Name weakest() {
    while (!lowestFirst.isEmpty()) {
      Held held = lowestFirst.first();
      double score = received.scoreOf(held.object);
      if (score <= held.score) {
        return held.packets.iterator().next();
      }
      lowestFirst.remove(held);
      held.score = score;
      lowestFirst.add(held);
    }
    return null;
  }
}
