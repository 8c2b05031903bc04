package cairn.forwarder.core.table;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.packet.Name;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Where each face appears in a table, so that it can be taken out when it closes. */
final class PrefixesByFace {
  /** Trees, because a hash set stops everything while it grows. */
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
