package cairn.forwarder.core.store.disk;

import cairn.forwarder.packet.Name;

/**
 * All that is known of a record without its packet.
 *
 * @param ordinal its place among the records of its segment
 * @param offset where it starts in the segment's file of packets
 * @param size of the packet
 * @param checksum of the packet, which also tells packets of one name apart
 * @param staleAt in milliseconds of the segment's boot; 0 if it was never fresh
 * @param stamp says how the packet was verified, or is 0 if it was not
 */
record Row(Name name, int ordinal, int offset, int size, int checksum, long staleAt, long stamp) {}
