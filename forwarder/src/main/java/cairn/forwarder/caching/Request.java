package cairn.forwarder.caching;

import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;

/**
 * An Interest at this router, as a caching strategy sees it. Plug-ins do not implement this
 * interface.
 */
public interface Request {
  /** How the Interest reached this router. */
  enum Source {
    /**
     * It came from an application or from a router outside the domain, so this router is its
     * ingress.
     */
    CONSUMER,
    /** A neighbour in the domain forwarded it by its FIB. */
    NEIGHBOUR,
    /** Another router steered it to this store with {@link Route#toCache}, or is searching it. */
    STEERED
  }

  /** The Interest's name, without any implicit digest. */
  Name name();

  /**
   * The Interest's CanBePrefix. If it is true, the Data's name may be longer than {@link #name}.
   */
  boolean canBePrefix();

  /** The Interest's MustBeFresh. */
  boolean mustBeFresh();

  Source source();

  /**
   * The router of the domain that the answer goes to next: the neighbour that forwarded the
   * Interest, or the router that steered it here. For a consumer's request it is this router. It is
   * {@code Network.NONE} if this router is in no domain.
   */
  int from();

  /** Whether the Interest is a strategy's prefetch, made here or on another router. */
  boolean isPrefetch();

  /** The packet marks that the Interest arrived with. */
  Marks marks();

  /**
   * Sets the packet marks that the Interest leaves with. By default it keeps those that it arrived
   * with.
   */
  void mark(Marks marks);

  /**
   * Treats the Interest as a miss without searching the store. Call it from {@code onInterest}. It
   * has no effect if there is no route for the Interest, so that stored content outlives its
   * producer.
   */
  void skipLookup();
}
