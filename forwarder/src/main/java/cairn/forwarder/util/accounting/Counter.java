package cairn.forwarder.util.accounting;

/** Everything that a router counts as a whole. {@code Words.of} gives the name that users see. */
public enum Counter {
  IN_INTERESTS(false, "Interests received"),
  IN_DATA(false, "Data received"),
  IN_NACKS(false, "Nacks received"),
  OUT_INTERESTS(false, "Interests sent"),
  OUT_DATA(false, "Data sent"),
  OUT_NACKS(false, "Nacks sent"),
  SATISFIED(false, "PIT entries and lookups that ended with Data"),
  UNSATISFIED(false, "PIT entries that ended without Data"),
  HITS(false, "Interests answered from the store"),
  HIT_BYTES(false, "bytes of the Data that the store answered with"),
  MISSES(false, "Interests that the store did not answer"),
  AGGREGATED(false, "Interests for content that joined a pending one"),
  PREFETCHES(false, "Interests that strategies sent ahead of demand"),
  PREFETCH_HITS(false, "other routers' prefetches answered from the store"),
  PREFETCHES_REFUSED(true, "prefetches over cache.prefetch-rate"),
  STEERING_FALLBACKS(false, "steered Interests sent again by the FIB"),
  STRATEGY_ERRORS(false, "exceptions thrown by strategies and eviction policies"),
  INTERNAL_ERRORS(false, "unexpected errors in the router's own code; the log has the details"),
  CONGESTION_MARKS(false, "packets given a congestion mark"),
  INTERESTS_HELD(false, "Interests held back until their application had read its Data"),
  LINK_RETRANSMISSIONS(false, "frames sent again for want of an Ack"),
  LINK_LOSSES(true, "frames given up on, unacknowledged"),
  LINK_DUPLICATES(true, "frames that came a second time"),
  STORE_OUT_OF_MEMORY(true, "Data not stored because no memory was to be had"),
  DISK_HITS(false, "Interests answered from the disk, which count as hits too"),
  DISK_READS(false, "reads of one or more packets from the disk"),
  DISK_WRITTEN_BYTES(false, "bytes of records written to the disk"),
  DISK_SLOW_READS(false, "Interests forwarded because the disk was too slow to answer"),
  DISK_ERRORS(false, "reads, writes and deletions that the disk failed"),
  DISK_DAMAGED(true, "damaged packets and files found on the disk"),
  DISK_UNWRITTEN(true, "Data that left memory before the disk could take it"),
  INVALID_DATA(true, "Data not stored because it failed the validation of cache.verify"),
  UNVERIFIED_DATA(true, "Data not stored because too much awaited validation"),
  COMMANDS_REFUSED(true, "commands and listings that their sender has no right to"),
  MALFORMED(true, "packets that break their format"),
  OVERSIZED(true, "packets over 8,800 bytes"),
  OUT_OF_SCOPE(true, "/localhost packets from or for another host"),
  HOP_LIMIT(true, "packets that ran out of hops"),
  LOOPED(true, "Interests with a nonce seen before"),
  NO_ROUTE(true, "packets with nowhere to go"),
  UNSOLICITED_DATA(true, "Data that nothing waited for"),
  UNSOLICITED_NACKS(true, "Nacks that match no Interest sent"),
  LOCAL_FIELDS_OFF(true, "Interests naming a next hop on a face without local fields"),
  PIT_FULL(true, "Interests over their face's share of limits.pit-size"),
  DEAD_NONCES_FULL(true, "dead nonces forgotten early, over limits.dead-nonces"),
  SEND_QUEUE_FULL(true, "packets over limits.send-queue or limits.send-queues"),
  SEND_FAILED(true, "datagrams that a socket or the peer's host refused"),
  UDP_SOCKETS_FULL(false, "times that a UDP face got no socket of its own, at limits.udp-sockets"),
  UDP_FACES_FULL(true, "datagrams from new peers over limits.udp-faces"),
  CONNECTIONS_FULL(true, "connections over limits.connections"),
  REASSEMBLY_FULL(true, "partial packets over limits.reassembly"),
  REASSEMBLY_EXPIRED(true, "partial packets whose other fragments never came"),
  ROUTES_FULL(true, "routes over limits.routes"),
  PREFIXES_FULL(true, "announced prefixes over limits.prefixes"),
  UNTRUSTED_FIELDS(
      true, "packet marks, steering and control messages from a face that is not a neighbour"),
  FOREIGN_DOMAIN(true, "steered packets from a router with another network file"),
  BAD_SIGNATURE(true, "control messages with a wrong signature"),
  REPLAYED(true, "control messages seen before"),
  MESSAGES_REFUSED(true, "control messages that were malformed, oversized or over limits.messages"),
  MESSAGES_LOST(true, "control messages given up on");

  private final boolean isDrop;
  private final String description;

  Counter(boolean isDrop, String description) {
    this.isDrop = isDrop;
    this.description = description;
  }

  /** Whether it counts a cause of dropping something. */
  public boolean isDrop() {
    return isDrop;
  }

  public String description() {
    return description;
  }
}
