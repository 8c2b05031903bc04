package cairn.forwarder.domain.linkstate;

import com.google.common.collect.Sets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A map that starts with the entries of a shared map, and keeps its own changes apart from that.
 */
final class OverlayMap<K, V> {
  private final Map<K, V> shared;

  /** An empty value hides the shared entry. */
  private final Map<K, Optional<V>> changes = new LinkedHashMap<>();

  OverlayMap(Map<K, V> shared) {
    this.shared = shared;
  }

  @Nullable V get(K key) {
    Optional<V> changed = changes.get(key);
    return changed == null ? shared.get(key) : changed.orElse(null);
  }

  void put(K key, V value) {
    changes.put(key, Optional.of(value));
  }

  void remove(K key) {
    if (shared.containsKey(key)) {
      changes.put(key, Optional.empty());
    } else {
      changes.remove(key);
    }
  }

  Set<K> keys() {
    return Sets.filter(Sets.union(shared.keySet(), changes.keySet()), key -> get(key) != null);
  }

  /** The keys that have been put or removed. */
  Set<K> changedKeys() {
    return changes.keySet();
  }
}
