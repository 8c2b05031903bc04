package cairn.forwarder.domain.messaging;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.network.Network;
import java.util.Map;

/**
 * This router's place in the domain's network.
 *
 * @param self its number in the network file
 * @param neighbours the face to each router that the file links it to, by that router's number
 */
public record LocalRouter(Network network, int self, Map<Integer, Face> neighbours) {
  public String name() {
    return network.name(self);
  }
}
