package cairn.forwarder.caching;

import cairn.forwarder.packet.Name;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;

/** The router's Content Store, which all its strategies share. Plug-ins do not implement this. */
public interface Store {
  /** The limit in packets, which a reload may change. A router with 0 forwards and never stores. */
  int capacity();

  int size();

  boolean contains(Name name);

  /**
   * The stored names that this strategy decides for. It reads the whole store: not for every
   * packet.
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
