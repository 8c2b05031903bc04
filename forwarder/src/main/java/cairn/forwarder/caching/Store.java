package cairn.forwarder.caching;

import cairn.forwarder.packet.Name;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;

/**
 * The router's Content Store, which all its strategies use. If it is divided, limits and sizes are
 * those of the share that the strategy's prefix lies in. A disk is part of it, and is not divided.
 * Plug-ins do not implement this.
 */
public interface Store {
  /**
   * The limit in packets, which a reload may change. A router with 0 forwards and never stores. A
   * disk's limit is in bytes, so with one this is what is stored plus the largest packets that
   * could still be kept.
   */
  int capacity();

  int size();

  /** The limit on the packets' lengths added up. */
  long maxBytes();

  long bytes();

  boolean contains(Name name);

  /**
   * The stored names that this strategy decides for. It reads the whole store: not for every
   * packet. Of a disk with over 100,000 packets it has only the kept and the newest.
   */
  List<Name> names();

  /** Shields a stored entry from eviction until it is released; false if it is not stored. */
  @CanIgnoreReturnValue
  boolean keep(Name name);

  /** Hands a kept entry back to the eviction policy, as its newest. */
  void release(Name name);

  /** Removes an entry, kept or not, which counts as an eviction. */
  void drop(Name name);
}
