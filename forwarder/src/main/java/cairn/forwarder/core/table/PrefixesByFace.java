package cairn.forwarder.core.table;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.packet.Name;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** An index of the prefixes at which each face appears, so that a closed face can be removed. */
final class PrefixesByFace {
  /** The sets are trees, because resizing a large hash set would stall the forwarding thread. */
  private final Map<Face, NavigableSet<Name>> prefixes = new HashMap<>();

  void set(Face face, Name prefix, boolean appears) {
    NavigableSet<Name> ofFace = prefixes.computeIfAbsent(face, key -> new TreeSet<>());
    if (appears) {
      ofFace.add(prefix);
    } else {
      ofFace.remove(prefix);
    }
    if (ofFace.isEmpty()) {
      prefixes.remove(face);
    }
  }

  @Nullable Name anyOf(Face face) {
    NavigableSet<Name> ofFace = prefixes.get(face);
    return ofFace == null ? null : ofFace.first();
  }
}
