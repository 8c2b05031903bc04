package cairn.forwarder.core.pipeline;

import cairn.forwarder.caching.Route;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Scopes;
import org.jspecify.annotations.Nullable;

/**
 * The one way in which routers that work together can change how a forwarder behaves. A redirector
 * may send a Content Store miss to another router instead of following the FIB, and it receives the
 * packets that other routers have redirected, which are those with a {@link Steering} header.
 *
 * <p>"Redirecting" is the core's word for this, as the core does not know how it is done. A domain
 * does it by <em>steering</em>, so its {@code SteeringPipeline} is the one implementation, and a
 * redirected packet and a steered packet are the same thing. A router on its own has no redirector.
 */
public interface Redirector {
  /** Sends a miss where its caching strategy chose, or hands it to {@link FibForwarding}. */
  void onContentStoreMiss(InRecord request, Route route);

  /** Takes a packet with a steering header. */
  void onRedirectedPacket(Face ingress, Packet packet, LinkHeaders headers, Steering steering);

  /** Takes a packet under {@link Scopes#CONTROL}, which is a message between routers. */
  void onControlPacket(Face ingress, Packet packet, LinkHeaders headers);

  /** Whether a request that arrived with this header can be answered, as a reload may end that. */
  boolean canAnswer(Steering request);

  /**
   * Returns a Data or a Nack to the router that redirected a request here.
   *
   * @param isUpstreamNack whether it is a Nack that came from upstream, and so an answer, as
   *     opposed to a failure of the redirection
   */
  void answer(Steering request, Packet packet, LinkHeaders headers, boolean isUpstreamNack);

  /** Hears how long a next hop of the FIB took to answer an Interest. */
  void onRoundTrip(Face upstream, Name name, long nanos);

  /** The face to the adjacent router with this number, or null if there is none. */
  @Nullable Face faceTo(int router);
}
