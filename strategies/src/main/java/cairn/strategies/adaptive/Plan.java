package cairn.strategies.adaptive;

import cairn.forwarder.network.Network;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;

/**
 * What the coordinator tells every router at the start of a round.
 *
 * @param serial one more than the last plan's from the same coordinator
 * @param period the milliseconds until reports are due
 * @param isWhole whether {@code changes} start from an empty directory, or from the last plan's
 */
record Plan(long serial, int period, boolean isWhole, Intake intake, Changes changes) {
  static final int MIN_PERIOD = 1000;
  static final int MAX_PERIOD = 300_000;

  void writeTo(MessageWriter out) {
    out.number(serial).number(period).number(isWhole ? 1 : 0);
    intake.writeTo(out);
    changes.writeTo(out);
  }

  static Plan read(MessageReader in, Network network) {
    long serial = in.number();
    int period = in.number(MIN_PERIOD, MAX_PERIOD);
    boolean isWhole = in.number(0, 1) == 1;
    Intake intake = Intake.read(in, network);
    return new Plan(serial, period, isWhole, intake, Changes.read(in, network));
  }
}
