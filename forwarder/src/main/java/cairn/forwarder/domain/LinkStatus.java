package cairn.forwarder.domain;

/** What a router says of its link to a neighbour. The order is the wire encoding. */
public enum LinkStatus {
  UP,
  /**
   * Alive, but with another network file or key: the link carries Interests by the FIB, and no
   * steering.
   */
  FOREIGN,
  DOWN
}
