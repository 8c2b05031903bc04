package cairn.strategies.coordination;

import cairn.forwarder.network.Network;
import java.util.List;

/**
 * What one router tells the coordinator at the end of a round.
 *
 * @param room the packets that may be planned for it
 * @param dataBytes the Data that it has sent its neighbours since its last report
 * @param note what its {@link Participant} adds
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Report(int router, int room, long dataBytes, List<Requests> requests, byte[] note) {
  /**
   * The packets of one object or range that its consumers have asked for since its last report.
   *
   * @param origin where they leave the domain
   * @param size the packets that it takes, as far as Data has shown
   */
  public record Requests(long key, Network.Origin origin, int size, long count) {}
}
