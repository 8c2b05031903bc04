package cairn.strategies.adaptive;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.network.Network;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;

/**
 * What the coordinator tells every router at the start of a round.
 *
 * @param serial one more than the last plan's from the same coordinator
 * @param period the milliseconds until reports are due
 * @param isWhole whether {@code places} replaces the directory, or changes it
 * @param intake for each router, its weight in the draw for a newcomer; empty to store none
 */
record Plan(
    long serial, int period, boolean isWhole, List<Integer> intake, SortedMap<Long, int[]> places) {
  static final int MIN_PERIOD = 1000;
  static final int MAX_PERIOD = 300_000;

  void writeTo(MessageWriter out) {
    out.number(serial).number(period).number(isWhole ? 1 : 0).number(intake.size());
    intake.forEach(out::number);
    Keys.write(out, places, out::rising);
  }

  static Plan read(MessageReader in, Network network) {
    long serial = in.number();
    int period = in.number(MIN_PERIOD, MAX_PERIOD);
    boolean isWhole = in.number(0, 1) == 1;
    List<Integer> intake = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      intake.add(in.number(0, Quotas.MAX_TOTAL));
    }
    checkArgument(intake.isEmpty() || intake.size() == network.size(), "not one weight a router");
    return new Plan(
        serial,
        period,
        isWhole,
        intake,
        Keys.read(in, network, () -> in.rising(2 * network.size())));
  }
}
