package cairn.forwarder.forwarding;

/**
 * Chooses next hops for the Interests under one prefix on one router, as a strategy does in NFD.
 * Every method runs on the router's one thread and must not block. If a method throws anything, the
 * router counts and logs that, and {@code best-route} decides instead.
 *
 * <p>A caching strategy that also implements this interface makes both kinds of decision for its
 * prefix.
 */
public interface ForwardingStrategy {
  /**
   * Called when an Interest has missed the store and entered the PIT. If the strategy does nothing,
   * the Interest waits there.
   */
  void onInterest(PendingInterest interest);

  /** Called when the first Data arrives, before it is sent to the requesters. */
  default void onData(PendingInterest interest, Upstream from) {}

  /**
   * Called when a further upstream answers an Interest that is already satisfied, as after a probe.
   */
  default void onLateData(PendingInterest interest, Upstream from) {}

  /** Called when an upstream has answered with a Nack. */
  default void onNack(PendingInterest interest, Upstream from) {
    interest.passNacks();
  }

  /**
   * Called when the last awaited upstream has failed, or is a neighbouring Cairn router whose route
   * was withdrawn. It is called again at each change of routes, until the Interest is sent
   * somewhere.
   */
  default void onUpstreamLost(PendingInterest interest) {
    for (Upstream upstream : interest.upstreams()) {
      if (upstream.isReachable()) {
        // The new path may join the old one, where the old nonce would look like a loop.
        interest.probe(upstream);
        return;
      }
    }
  }

  /**
   * Returns whether this strategy means Interests to reach every next hop. If so, they are never
   * steered to a cache, a duplicate gets no Nack, and a new next hop is sent the pending ones. The
   * router asks once, when the strategy starts.
   */
  default boolean isMulticast() {
    return false;
  }
}
