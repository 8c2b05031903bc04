package cairn.forwarder.daemon.management;

import cairn.forwarder.packet.TlvWriter;

/** The three counts of one direction, as both the router's and a face's status give them. */
record PacketCounts(long interests, long data, long nacks) {
  void writeAsIncoming(TlvWriter out) {
    out.number(144, interests).number(145, data).number(151, nacks);
  }

  void writeAsOutgoing(TlvWriter out) {
    out.number(146, interests).number(147, data).number(152, nacks);
  }
}
