package cairn.forwarder.daemon.config;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.domain.DomainSettings;
import cairn.forwarder.domain.linkstate.ConvergedState;
import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** This router's place in a domain, as its config gives it. */
public record Membership(
    Network network, int self, List<DomainKey> keys, Duration deadInterval, List<Name> announced) {
  /**
   * The domain's settings, once there are faces to the neighbours. They are given by the
   * neighbours' numbers.
   */
  public DomainSettings over(Map<Integer, Face> neighbours) {
    return new DomainSettings(
        network, self, keys, deadInterval, neighbours, announced, true, ConvergedState.NONE);
  }
}
