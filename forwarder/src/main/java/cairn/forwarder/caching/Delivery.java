package cairn.forwarder.caching;

import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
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
