package cairn.forwarder.caching;

import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A Data on its way to one waiting request. Valid only during the call. Plug-ins do not implement
 * this.
 */
public interface Delivery {
  /** The Data's name. */
  Name name();

  /** The packet's length in bytes. */
  int size();

  /** The number of its object's last segment, if its FinalBlockId tells; otherwise -1. */
  long lastSegment();

  /** Its FreshnessPeriod; zero if it has none. */
  Duration freshness();

  /** The time since this router last sent an Interest for it. */
  Duration fetchTime();

  /** Sets what {@link EvictionContext#cost} tells of it, in place of its fetch time. */
  void setCost(double cost);

  /** The request that it answers, with the marks that that came with. */
  Request request();

  /** The marks that the Data came with. */
  Marks marks();

  /**
   * Sets the marks that it goes to this requester with, which are otherwise those that it came
   * with.
   */
  void mark(Marks marks);

  /** False if this router has no store, all its entries are kept, or the Data may not be cached. */
  boolean isStorable();

  /**
   * The entry that storing this would evict first; null if there is room, or it is not storable.
   */
  @Nullable Name victim();
}
