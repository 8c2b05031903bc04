package cairn.forwarder.forwarding;

/** A face that an Interest may be sent to. Plug-ins do not implement this interface. */
public interface Upstream {
  /** The face's id. An id is never used again, so it is a safe key for measurements. */
  long id();

  /** The route's cost as an unsigned number, or 0 if the face is not a next hop in the FIB. */
  long cost();

  /**
   * Returns false for a while after the peer's host has refused a packet, and while the peer is a
   * router of the domain whose link is down.
   */
  boolean isReachable();

  /** Whether the face leads to an application on this host. */
  boolean isLocal();

  /** The number of the domain's router at the other end, or {@code Network.NONE}. */
  int router();
}
