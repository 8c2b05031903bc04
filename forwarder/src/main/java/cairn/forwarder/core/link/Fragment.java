package cairn.forwarder.core.link;

/** A numbered piece of a packet, or all of it. The first fragment carries the link headers. */
record Fragment(OutgoingPacket whole, long sequence, int index, int count, int from, int length) {}
