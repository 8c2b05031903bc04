package cairn.strategies.adaptive;

import cairn.forwarder.network.Network;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * What the coordinator tells one router at the start of a round.
 *
 * @param wantsInventory whether the coordinator has lost track of what the router holds
 * @param victims the copies to give up for new ones, least valuable first
 */
record Orders(int router, boolean wantsInventory, List<Long> victims) {
  void writeTo(MessageWriter out) {
    out.number(router).number(wantsInventory ? 1 : 0).number(victims.size());
    victims.forEach(out::number);
  }

  static Orders read(MessageReader in, Network network) {
    int router = in.number(0, network.size() - 1);
    boolean wantsInventory = in.number(0, 1) == 1;
    List<Long> victims = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      victims.add(in.number());
    }
    return new Orders(router, wantsInventory, victims);
  }
}
