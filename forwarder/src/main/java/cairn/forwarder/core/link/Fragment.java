package cairn.forwarder.core.link;

/** A numbered piece of a packet, which may be all of it. The first carries the link headers. */
record Fragment(OutgoingPacket whole, long sequence, int index, int count, int from, int length) {}
