package cairn.strategies.popularity;

import cairn.forwarder.network.Network;
import cairn.strategies.demand.NameRate;
import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.marking.KeyRate;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * What goes up a gateway's tree: a subtree's most requested objects, its tier and all its requests
 * in a round.
 *
 * @param decision the checksum of the last decision that came down to it
 */
record Profile(int decision, int tier, double total, List<Flow> flows) {
  /** The turn of a router that does not exist, and the tier of one with no consumers below. */
  static final int NONE = Network.MAX_ROUTERS;

  /** Requests for an object, and the earliest turn of a router on their way that holds it. */
  record Flow(KeyRate requests, int servedInTurn) {}

  /** The common case, one packet that no router below holds, takes only a key and a rate. */
  byte[] toBytes() {
    MessageWriter out = new MessageWriter().number(decision).number(tier).rate(total);
    out.startKeys(flows.size());
    for (Flow flow :
        flows.stream().sorted(Comparator.comparingLong(one -> one.requests.key())).toList()) {
      if (out.key(flow.requests.key(), flow.requests.size() > 1 || flow.servedInTurn != NONE)) {
        out.number(flow.requests.size()).number(flow.servedInTurn);
      }
      out.rate(flow.requests.rate());
    }
    return out.toBytes();
  }

  static Profile read(byte[] bytes, int mostFlows) {
    MessageReader in = new MessageReader(bytes);
    int decision = in.number(0, Integer.MAX_VALUE);
    Profile profile = new Profile(decision, in.number(0, NONE), in.rate(), new ArrayList<>());
    for (int left = in.startKeys(mostFlows); left > 0; left--) {
      long key = in.key(1L << SegmentRanges.KEY_BITS);
      int size = in.hasDetails() ? in.number(1, NameRate.MAX_SIZE) : 1;
      int turn = in.hasDetails() ? in.number(0, NONE) : NONE;
      profile.flows.add(new Flow(new KeyRate(key, size, in.rate()), turn));
    }
    in.end();
    return profile;
  }
}
