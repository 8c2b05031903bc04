package cairn.strategies.hashing;

import cairn.forwarder.caching.Store;
import cairn.forwarder.packet.Name;
import cairn.strategies.demand.StoreCapacity;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The part of a hash-routing store that {@code edge-share} sets aside as an LRU cache for the
 * router's own consumers. Its entries are pinned, so the rest of the store cannot push them out.
 */
final class EdgePart {
  private final Store store;
  private final double share;
  private final Set<Name> oldestFirst = new LinkedHashSet<>();
  private @Nullable Name arriving;

  EdgePart(Store store, double share) {
    this.store = store;
    this.share = share;
  }

  void touch(Name name) {
    if (share > 0 && oldestFirst.remove(name)) {
      oldestFirst.add(name);
    }
  }

  /** Drops the oldest entry if the part is full. Returns false if there is no edge part. */
  boolean makeRoomFor(Name name) {
    long capacity = share == 0 ? 0 : Math.round(share * StoreCapacity.inPackets(store));
    if (capacity == 0) {
      return false;
    }
    while (oldestFirst.size() >= capacity && !oldestFirst.contains(name)) {
      Name oldest = oldestFirst.iterator().next();
      oldestFirst.remove(oldest);
      store.drop(oldest);
    }
    arriving = name;
    return true;
  }

  void onStored(Name name) {
    if (name.equals(arriving)) {
      oldestFirst.remove(name);
      oldestFirst.add(name);
      store.keep(name);
    }
    arriving = null;
  }

  /** An operator can erase even a kept entry. */
  void onEviction(Supplier<Name> name) {
    if (!oldestFirst.isEmpty()) {
      oldestFirst.remove(name.get());
    }
  }
}
