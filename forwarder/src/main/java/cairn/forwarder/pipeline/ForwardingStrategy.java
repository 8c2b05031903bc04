package cairn.forwarder.pipeline;

/** How next hops are chosen, which is apart from what is cached. */
public enum ForwardingStrategy {
  /** The cheapest next hop; a retransmission tries another. */
  BEST_ROUTE,
  /** Every next hop. */
  MULTICAST
}
