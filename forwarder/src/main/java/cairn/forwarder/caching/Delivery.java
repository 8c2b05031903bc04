package cairn.forwarder.caching;

import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A Data packet on its way to one waiting request. The object is valid only during the call to
 * {@link CachingStrategy#shouldStore}. Plug-ins do not implement this interface.
 */
public interface Delivery {
  /** The Data's name. */
  Name name();

  /** The packet's length in bytes. */
  int size();

  /**
   * The number of the object's last segment, from the Data's FinalBlockId, or -1 if it has none.
   */
  long lastSegment();

  /** The Data's FreshnessPeriod, or zero if it has none. */
  Duration freshness();

  /** The time since this router last sent an Interest for this Data. */
  Duration fetchTime();

  /**
   * Whether this router's Interest went all the way to the origin. It did not if a store of the
   * domain answered it, or if it joined another Interest on its way.
   */
  boolean isFromOrigin();

  /**
   * Sets the cost that the eviction policy sees in {@link EvictionContext#cost}. It must be finite.
   * By default the cost is the fetch time in milliseconds.
   */
  void setCost(double cost);

  /** The request that this Data answers, with the packet marks that the request arrived with. */
  Request request();

  /** The packet marks that the Data arrived with. */
  Marks marks();

  /**
   * Sets the packet marks that the Data carries to this requester. By default it keeps those that
   * it arrived with.
   */
  void mark(Marks marks);

  /**
   * Whether the Data can be stored. It cannot if this router has no store, if every entry is
   * {@linkplain Store#keep kept}, or if the Data may not be cached.
   */
  boolean isStorable();

  /**
   * The name of the first entry that storing this Data would evict. It is null if there is room, or
   * if the Data cannot be stored.
   */
  @Nullable Name victim();
}
