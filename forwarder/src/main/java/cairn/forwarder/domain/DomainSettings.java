package cairn.forwarder.domain;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.domain.linkstate.ConvergedState;
import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import com.google.common.collect.ImmutableList;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What a router needs to know to take part in a domain.
 *
 * @param self its number in the network
 * @param keys it signs with the first, and accepts any of them
 * @param deadInterval a silent neighbour is noticed within this time
 * @param neighbours the face to each router that the network links this one to, by that router's
 *     number
 * @param announced registered prefixes under these are announced to the domain
 * @param measuresDelays whether a delay of zero in the network is unknown, and so to be measured
 * @param initial the advertisements that it starts with
 */
public record DomainSettings(
    Network network,
    int self,
    List<DomainKey> keys,
    Duration deadInterval,
    Map<Integer, Face> neighbours,
    List<Name> announced,
    boolean measuresDelays,
    ConvergedState initial) {
  public static final Duration DEFAULT_DEAD_INTERVAL = Duration.ofSeconds(3);
  public static final ImmutableList<Name> EVERY_PREFIX = ImmutableList.of(Name.ROOT);

  /**
   * The default settings for a simulated network, whose links have exactly the delays that it
   * gives.
   */
  public static DomainSettings simulated(
      Network network,
      int self,
      DomainKey key,
      Map<Integer, Face> neighbours,
      ConvergedState initial) {
    return new DomainSettings(
        network,
        self,
        List.of(key),
        DEFAULT_DEAD_INTERVAL,
        neighbours,
        EVERY_PREFIX,
        false,
        initial);
  }

  /**
   * Whether a running {@link DomainAgent} can go from those settings to these. If not, it is
   * replaced, and the caching strategies start again with the new network.
   */
  public boolean canFollow(DomainSettings running) {
    return network.fingerprint() == running.network.fingerprint()
        && IntStream.range(0, network.links().size())
            .allMatch(link -> network.bandwidth(link).equals(running.network.bandwidth(link)))
        && self == running.self
        && measuresDelays == running.measuresDelays
        && deadInterval.equals(running.deadInterval)
        && neighbours.equals(running.neighbours);
  }
}
