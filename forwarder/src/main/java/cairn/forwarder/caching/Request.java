package cairn.forwarder.caching;

import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;

/** An Interest at this router. Plug-ins do not implement this. */
public interface Request {
  /** How the Interest got here. */
  enum Source {
    /** From an application, or a router that is not a neighbour: this router is its ingress. */
    CONSUMER,
    /** From a neighbour, by its FIB. */
    NEIGHBOUR,
    /** Steered here by {@link Route#toCache}. */
    STEERED
  }

  /** The name asked for, without any implicit digest. */
  Name name();

  /** If true, the Data's name may be longer than {@link #name}. */
  boolean canBePrefix();

  boolean mustBeFresh();

  Source source();

  /**
   * The router of the domain that the answer goes to next: the neighbour, or the router that
   * steered it. For a consumer's, this router. {@code Network.NONE} if that is no router of a
   * domain.
   */
  int from();

  /** Whether a strategy asked, here or on another router, and not a consumer. */
  boolean isPrefetch();

  /** The marks that it came with. */
  Marks marks();

  /** Sets the marks that it leaves with, which are otherwise those that it came with. */
  void mark(Marks marks);

  /** Treats it as a miss without asking the store. Only {@code onInterest} is early enough. */
  void skipLookup();
}
