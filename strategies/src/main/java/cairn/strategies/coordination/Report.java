package cairn.strategies.coordination;

import cairn.forwarder.network.Network;
import java.util.List;

/**
 * What one router tells the coordinator at the end of a round.
 *
 * @param room the number of packets that the planner may place there
 * @param dataBytes the bytes of Data that it has sent its neighbours since its last report
 * @param note what its {@link Participant} added
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Report(int router, int room, long dataBytes, List<Requests> requests, byte[] note) {
  /**
   * The requests of the router's consumers for one object or range since the last report.
   *
   * @param origin where the requests leave the domain
   * @param size the object's size in packets, as far as Data has shown it
   * @param count the number of packets requested
   */
  public record Requests(long key, Network.Origin origin, int size, long count) {}
}
