package cairn.forwarder.core.face;

/** What a face survives. */
public enum Persistency {
  /** Closes when idle or broken. */
  ON_DEMAND,
  /** Closes when broken. */
  PERSISTENT,
  /** Stays, and reconnects, until it is destroyed. */
  PERMANENT
}
