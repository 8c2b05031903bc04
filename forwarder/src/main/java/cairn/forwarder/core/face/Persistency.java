package cairn.forwarder.core.face;

/** NFD's face persistency, which says when a face closes by itself. */
public enum Persistency {
  /** Closes when idle or broken. */
  ON_DEMAND,
  /** Closes when broken. */
  PERSISTENT,
  /** Stays, and reconnects, until it is destroyed. */
  PERMANENT
}
