package cairn.forwarder.forwarding;

import java.time.Duration;

/**
 * Route discovery for one Interest, as self-learning does it: the Interest is flooded, and its Data
 * brings back a prefix announcement. It uses NDNLPv2's NonDiscovery and PrefixAnnouncement fields.
 * Plug-ins do not implement this interface.
 */
public interface Discovery {
  /**
   * Whether the Interest may be flooded, which is so if some requester did not mark it
   * NonDiscovery.
   */
  boolean isAllowed();

  /** Sends the Interest on every eligible face that leads to another host. */
  void flood();

  /** Sends the Interest marked NonDiscovery, so that the next router does not flood it. */
  void follow(Upstream upstream);

  /**
   * Adds a route to the upstream, for at most this lifetime, if the Data carried a prefix
   * announcement that the router trusts. Call it from {@code onData}.
   */
  void learn(Upstream from, Duration lifetime);

  /**
   * Attaches a prefix announcement to the Data for the requesters that flooded. Call it from {@code
   * onData}.
   */
  void announce();

  /** Removes the learnt route that leads this Interest to that upstream, if there is one. */
  void forget(Upstream upstream);
}
