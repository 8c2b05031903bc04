package cairn.forwarder.domain.hello;

/** The state of a link to a neighbour, as this router sees it. */
public enum LinkStatus {
  /** Both ends hear each other, and have the same network file and key. */
  UP,
  /**
   * The neighbour is alive, but has another network file, key or release. The link carries
   * Interests by the FIB, but nothing that is steered.
   */
  FOREIGN,
  DOWN
}
