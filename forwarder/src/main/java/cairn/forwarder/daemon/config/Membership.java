package cairn.forwarder.daemon.config;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.domain.DomainKey;
import cairn.forwarder.domain.DomainSettings;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** This router's place in a domain, as its config gives it. */
public record Membership(
    Network network, int self, DomainKey key, Duration deadInterval, List<Name> announced) {
  /** The settings of a router that has these faces, by the numbers of its neighbours. */
  public DomainSettings over(Map<Integer, Face> neighbours) {
    return new DomainSettings(network, self, key, deadInterval, neighbours, announced, true);
  }
}
