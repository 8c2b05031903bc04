package cairn.forwarder.core.table;

/** Why a router's own store did not answer a request. */
public enum MissReason {
  /** It holds the Data, but the request wanted it fresh. */
  STALE,
  NOT_STORED
}
