package cairn.forwarder.caching;

import cairn.forwarder.packet.Name;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;

/**
 * The router's Content Store, which all its strategies share. If the config divides the store, the
 * limits and sizes here are those of the share that contains the strategy's prefix. A disk counts
 * as part of the store, and is not divided. Plug-ins do not implement this interface.
 */
public interface Store {
  /**
   * The limit in packets, which a reload may change. A router with a capacity of 0 forwards but
   * never stores. A disk is limited in bytes, so with a disk this is the number of packets stored
   * plus the number of largest-size packets that could still be kept.
   */
  int capacity();

  /** The number of packets stored. */
  int size();

  /** The limit on the total length of the stored packets. */
  long maxBytes();

  /** The total length of the packets stored. */
  long bytes();

  /** Whether a Data with exactly this name is stored. */
  boolean contains(Name name);

  /**
   * The stored names that this strategy decides for. This reads the whole store, so do not call it
   * for every packet. From a disk with over 100,000 packets it lists only the kept and the newest.
   */
  List<Name> names();

  /**
   * Pins a stored entry, so that it is not evicted until it is released. Returns false if the name
   * is not stored.
   */
  @CanIgnoreReturnValue
  boolean keep(Name name);

  /** Hands a kept entry back to the eviction policy, which sees it as newly inserted. */
  void release(Name name);

  /** Removes an entry, whether kept or not. The strategy's statistics count that as an eviction. */
  void drop(Name name);
}
