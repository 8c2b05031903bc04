package cairn.forwarder.domain;

import cairn.forwarder.face.Face;
import cairn.forwarder.network.Network;
import java.time.Duration;
import java.util.Map;

/**
 * A router's place in a domain.
 *
 * @param deadInterval a silent neighbour is noticed within this
 * @param neighbours the face to each router that the network links this one to
 */
public record DomainSettings(
    Network network,
    int self,
    DomainKey key,
    Duration deadInterval,
    Map<Integer, Face> neighbours) {
  public static final Duration DEFAULT_DEAD_INTERVAL = Duration.ofSeconds(3);

  /** With no key of its own, and the default interval. */
  public static DomainSettings of(Network network, int self, Map<Integer, Face> neighbours) {
    return new DomainSettings(network, self, DomainKey.PUBLIC, DEFAULT_DEAD_INTERVAL, neighbours);
  }

  /** Whether a member that runs with the other can carry on with these. */
  public boolean runsLike(DomainSettings other) {
    return network.fingerprint() == other.network.fingerprint()
        && self == other.self
        && key.equals(other.key)
        && deadInterval.equals(other.deadInterval)
        && neighbours.equals(other.neighbours);
  }
}
