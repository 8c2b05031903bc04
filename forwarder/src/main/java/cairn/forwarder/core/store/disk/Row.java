package cairn.forwarder.core.store.disk;

import cairn.forwarder.packet.Name;

/**
 * One row of a segment's {@link Summary}, which describes a record without its packet.
 *
 * @param ordinal the record's position among those of its segment
 * @param offset where the record starts in the segment's file of packets
 * @param size the packet's length
 * @param checksum the packet's checksum, which also tells packets of one name apart
 * @param staleAt in milliseconds of uptime in the segment's boot, or 0 if it was never fresh
 * @param stamp says how the packet was verified, or is 0 if it was not
 */
record Row(Name name, int ordinal, int offset, int size, int checksum, long staleAt, long stamp) {}
