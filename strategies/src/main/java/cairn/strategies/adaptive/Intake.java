package cairn.strategies.adaptive;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.network.Network;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * The room offered to the next round's newcomers: the domain's weakest copies, as far as they are
 * worth less than a newcomer.
 *
 * @param misses the miss on which a name is stored
 * @param price the microseconds that the best copy on offer saves each second
 * @param isHashed whether the ingress picks a newcomer's router by hash, and not the egress
 * @param room what each router offers; empty if nothing is
 */
record Intake(int misses, int price, boolean isHashed, List<Integer> room) {
  static final int MAX_MISSES = 4;
  static final Intake NONE = new Intake(1, 0, false, List.of());

  void writeTo(MessageWriter out) {
    out.number(misses).number(price).number(isHashed ? 1 : 0).number(room.size());
    room.forEach(out::number);
  }

  static Intake read(MessageReader in, Network network) {
    int misses = in.number(1, MAX_MISSES);
    int price = in.number(0, Integer.MAX_VALUE);
    boolean isHashed = in.number(0, 1) == 1;
    List<Integer> room = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      room.add(in.number(0, Quotas.MAX_TOTAL));
    }
    checkArgument(room.isEmpty() || room.size() == network.size(), "not one offer a router");
    return new Intake(misses, price, isHashed, room);
  }
}
