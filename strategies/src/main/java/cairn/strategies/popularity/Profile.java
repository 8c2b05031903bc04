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
 * What a router tells its parent about its subtree.
 *
 * @param decision the checksum of the ancestors' holdings as this router last heard them
 * @param tier the router's hops to the nearest router with consumers below it
 * @param total all the subtree's requests per round
 * @param flows the subtree's most requested objects
 */
record Profile(int decision, int tier, double total, List<Flow> flows) {
  /**
   * Stands for the turn when no router holds an object, and for the tier when there are no
   * consumers below.
   */
  static final int NONE = Network.MAX_ROUTERS;

  /** The requests for an object, and the earliest turn of a router on their path that holds it. */
  record Flow(KeyRate requests, int servedInTurn) {}

  /**
   * The common case, a one-packet object that no router below holds, takes only a key and a rate.
   */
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

  static Profile read(byte[] bytes, int maxFlows) {
    MessageReader in = new MessageReader(bytes);
    int decision = in.number(0, Integer.MAX_VALUE);
    Profile profile = new Profile(decision, in.number(0, NONE), in.rate(), new ArrayList<>());
    for (int left = in.startKeys(maxFlows); left > 0; left--) {
      long key = in.key(1L << SegmentRanges.KEY_BITS);
      int size = in.hasDetails() ? in.number(1, NameRate.MAX_SIZE) : 1;
      int turn = in.hasDetails() ? in.number(0, NONE) : NONE;
      profile.flows.add(new Flow(new KeyRate(key, size, in.rate()), turn));
    }
    in.end();
    return profile;
  }
}
