package cairn.forwarder.daemon.management;

import cairn.forwarder.packet.TlvWriter;

/**
 * The numbers of Interests, Data and Nacks in one direction, which both the router's and a face's
 * status report.
 */
record PacketCounts(long interests, long data, long nacks) {
  void writeAsIncoming(TlvWriter out) {
    out.number(144, interests).number(145, data).number(151, nacks);
  }

  void writeAsOutgoing(TlvWriter out) {
    out.number(146, interests).number(147, data).number(152, nacks);
  }
}
