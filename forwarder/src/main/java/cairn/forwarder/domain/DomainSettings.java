package cairn.forwarder.domain;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import com.google.common.collect.ImmutableList;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * A router's place in a domain.
 *
 * @param deadInterval a silent neighbour is noticed within this
 * @param neighbours the face to each router that the network links this one to
 * @param announced the registered prefixes under these are told to the domain
 * @param isOnHosts false in the lab, where all routers have this very file and its delays are true
 */
public record DomainSettings(
    Network network,
    int self,
    DomainKey key,
    Duration deadInterval,
    Map<Integer, Face> neighbours,
    List<Name> announced,
    boolean isOnHosts) {
  public static final Duration DEFAULT_DEAD_INTERVAL = Duration.ofSeconds(3);
  public static final ImmutableList<Name> EVERY_PREFIX = ImmutableList.of(Name.ROOT);

  /** In the lab. */
  public DomainSettings(
      Network network,
      int self,
      DomainKey key,
      Duration deadInterval,
      Map<Integer, Face> neighbours) {
    this(network, self, key, deadInterval, neighbours, EVERY_PREFIX, false);
  }

  /** In the lab, with no key of its own and the default interval. */
  public static DomainSettings of(Network network, int self, Map<Integer, Face> neighbours) {
    return new DomainSettings(network, self, DomainKey.PUBLIC, DEFAULT_DEAD_INTERVAL, neighbours);
  }

  /** Whether a member that runs with the other can carry on with these. */
  public boolean runsLike(DomainSettings other) {
    return network.fingerprint() == other.network.fingerprint()
        && self == other.self
        && isOnHosts == other.isOnHosts
        && key.equals(other.key)
        && deadInterval.equals(other.deadInterval)
        && neighbours.equals(other.neighbours);
  }
}
