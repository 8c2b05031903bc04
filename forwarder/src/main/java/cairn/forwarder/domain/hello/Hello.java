package cairn.forwarder.domain.hello;

import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.input.Words;
import java.util.List;

/**
 * What a router tells a neighbour about itself, both in a hello and in the reply to one.
 *
 * @param topology the fingerprint of the routers and links in the sender's network file
 * @param incarnation a number that changes when the sender restarts
 * @param sentAt the time on the sender's clock, by which a hello that was overtaken is recognised
 * @param strategies the sender's caching strategies, for {@code cairn ctl neighbours} to show
 */
record Hello(int topology, long incarnation, long sentAt, State state, String strategies) {
  static final int MAX_STRATEGIES_LENGTH = 250;

  private static final int STRATEGIES = 150;
  private static final List<State> STATES = List.of(State.values());

  /** How the link looks from the sender's end. The order is the wire encoding. */
  enum State {
    HEARS_YOU,
    HEARS_NOTHING,
    STOPPING
  }

  static Hello read(TlvReader in) {
    int topology = (int) in.varNumber();
    long incarnation = in.varNumber();
    long sentAt = in.varNumber();
    long state = in.varNumber();
    if (state < 0 || state >= STATES.size()) {
      throw new MalformedPacketException("a hello has an unknown state");
    }
    String strategies = Words.printable(in.expect(STRATEGIES).text());
    return new Hello(topology, incarnation, sentAt, STATES.get((int) state), strategies);
  }

  TlvWriter encode() {
    return new TlvWriter()
        .varNumber(Integer.toUnsignedLong(topology))
        .varNumber(incarnation)
        .varNumber(sentAt)
        .varNumber(STATES.indexOf(state))
        .text(STRATEGIES, strategies);
  }
}
