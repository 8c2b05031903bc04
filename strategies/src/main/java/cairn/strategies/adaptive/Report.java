package cairn.strategies.adaptive;

import cairn.forwarder.network.Network;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import java.nio.BufferUnderflowException;
import java.util.Optional;
import java.util.SortedMap;

/**
 * What one router tells the coordinator at the end of a round.
 *
 * @param serial one more than the router's last report's
 * @param hasMissedPlan whether its directory lacks some changes
 * @param dataBytes about how many bytes of Data crossed links for its consumers
 * @param weight the requests that each counted one stands for
 * @param requests how often its consumers were seen to ask for each key
 * @param isInventory whether {@code holds} is all that it holds, or what has changed
 */
record Report(
    int router,
    long serial,
    boolean hasMissedPlan,
    long dataBytes,
    int weight,
    SortedMap<Long, Integer> requests,
    boolean isInventory,
    SortedMap<Long, Boolean> holds) {

  byte[] encode() {
    MessageWriter out = new MessageWriter(Rounds.Kind.REPORTS);
    out.number(router)
        .number(serial)
        .number(hasMissedPlan ? 1 : 0)
        .number(dataBytes)
        .number(weight);
    Keys.write(out, requests, count -> out.number(count));
    out.number(isInventory ? 1 : 0);
    Keys.write(out, holds, isHeld -> out.number(isHeld ? 1 : 0));
    return out.toBytes();
  }

  /** Empty if it is malformed. */
  static Optional<Report> decode(byte[] message, Network network) {
    try {
      MessageReader in = new MessageReader(message);
      in.kind(Rounds.Kind.class);
      Report report = read(in, network);
      in.end();
      return Optional.of(report);
    } catch (IllegalArgumentException | BufferUnderflowException e) {
      return Optional.empty();
    }
  }

  private static Report read(MessageReader in, Network network) {
    return new Report(
        in.number(0, network.size() - 1),
        in.number(),
        in.number(0, 1) == 1,
        in.number(),
        in.number(1, Integer.MAX_VALUE),
        Keys.read(in, network, () -> in.number(1, RequestSample.MAX_SIZE)),
        in.number(0, 1) == 1,
        Keys.read(in, network, () -> in.number(0, 1) == 1));
  }
}
