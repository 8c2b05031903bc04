package cairn.forwarder.domain.steering;

import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import org.jspecify.annotations.Nullable;

/** Tells steering where each name leaves the domain. The domain's routing keeps this up to date. */
public interface Origins {
  /** The origin of the name that is nearest to a router, or null if it has none. */
  Network.@Nullable Origin originOf(Name name, int from);

  /** Whether the Interest's producer has gone, so that only a store can answer it. */
  boolean isOrphaned(Interest interest);

  /** Whether this router has a route for the origin's prefix that other routers do not know. */
  boolean hasOwnRoute(Network.Origin origin);
}
