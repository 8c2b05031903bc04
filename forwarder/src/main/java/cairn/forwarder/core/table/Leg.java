package cairn.forwarder.core.table;

/**
 * What a PIT entry waits for. It is part of the entry's key, because one router can be ingress,
 * cache and egress for one name at once. Each leg waits only on those after it, so none can wait on
 * itself.
 */
public enum Leg {
  /** The answer of a cache that the Interest was steered to. */
  CACHE,
  /** The answer of a second cache, which a cache that missed has asked. */
  PEER,
  /** The answer of the egress that the Interest was steered to. */
  EGRESS,
  /** Data from a face that the FIB chose. */
  FIB,
  /** A copy of Data that returns by another way. No Interest ever joins this. */
  COPY
}
