package cairn.forwarder.util.accounting;

/**
 * The events that a router counts. Users see each under its name in lower case, with its
 * description.
 */
public enum Counter {
  IN_INTERESTS(false, "Interests received"),
  IN_DATA(false, "Data received"),
  IN_NACKS(false, "Nacks received"),
  OUT_INTERESTS(false, "Interests sent"),
  OUT_DATA(false, "Data sent"),
  OUT_NACKS(false, "Nacks sent"),
  SATISFIED(false, "PIT entries that Data answered, and Interests that the store answered"),
  UNSATISFIED(false, "PIT entries that ended without Data"),
  HITS(false, "Interests answered from the store"),
  HIT_BYTES(false, "bytes of the Data that the store answered with"),
  MISSES(false, "Interests that the store did not answer"),
  AGGREGATED(
      false,
      "Interests that joined a pending Interest for the same name, and so were not forwarded"),
  REQUESTS(
      false,
      "consumers' requests that entered the domain here and have ended, whatever their outcome"),
  REQUEST_HITS(false, "requests answered by a store, here or elsewhere in the domain"),
  REQUESTS_JOINED(false, "requests answered by Data that another Interest had already asked for"),
  REQUEST_ORIGIN_FETCHES(false, "requests answered by a producer or from outside the domain"),
  REQUESTS_NACKED(false, "requests refused with a Nack"),
  REQUESTS_TIMED_OUT(false, "requests that expired, or whose consumer left, without an answer"),
  PREFETCHES(false, "Interests that strategies sent to fetch content before a consumer asked"),
  PREFETCH_HITS(false, "other routers' prefetches answered from the store"),
  PREFETCHES_REFUSED(true, "prefetches not sent because they would exceed cache.prefetch-rate"),
  STEERING_FALLBACKS(
      false,
      "Interests sent again along their normal route because steering them to another router failed"),
  STEERING_CUT_SHORT(
      false,
      "Interests that skipped a store that their strategy chose, because they had used up their steps or too many searches were under way"),
  SEARCH_TIMEOUTS(false, "searches of other routers' stores that ended without all the answers"),
  STRATEGY_ERRORS(
      false,
      "faults in the code of caching strategies, forwarding strategies and eviction policies"),
  INTERNAL_ERRORS(false, "unexpected errors in the router's own code; the log has the details"),
  CONGESTION_MARKS(false, "packets given a congestion mark"),
  INTERESTS_HELD(
      false, "Interests delayed because their application had not yet read its earlier Data"),
  LINK_RETRANSMISSIONS(false, "frames sent again on a reliable link because no Ack came"),
  LINK_LOSSES(true, "frames on a reliable link that got no Ack after all retransmissions"),
  LINK_DUPLICATES(true, "frames on a reliable link that were received a second time"),
  STORE_OUT_OF_MEMORY(true, "Data not stored because memory could not be allocated"),
  DISK_HITS(false, "Interests answered from the disk, which count as hits too"),
  DISK_READS(false, "reads of one or more packets from the disk"),
  DISK_WRITTEN_BYTES(false, "bytes of records written to the disk"),
  DISK_SLOW_READS(false, "Interests forwarded because the disk was too slow to answer"),
  DISK_ERRORS(false, "reads, writes and deletions that the disk failed"),
  DISK_DAMAGED(true, "damaged packets and files found on the disk"),
  DISK_UNWRITTEN(true, "Data evicted from memory before it could be written to the disk"),
  INVALID_DATA(true, "Data not stored because it failed the validation of cache.verify"),
  UNVERIFIED_DATA(
      true, "Data not stored because too many packets were already waiting for validation"),
  REQUEST_LOG_SKIPPED(
      true, "requests left out of the request log because its disk was too slow, full or failing"),
  COMMANDS_REFUSED(true, "commands and listings that their sender has no right to"),
  MALFORMED(true, "packets that could not be decoded"),
  OVERSIZED(true, "packets over 8,800 bytes"),
  OUT_OF_SCOPE(true, "/localhost packets from or for a face that may not have them"),
  HOP_LIMIT(true, "packets whose hop limit was used up"),
  LOOPED(true, "Interests taken for a loop because their nonce had been seen before"),
  NO_ROUTE(true, "packets for which there was no usable next hop"),
  UNSOLICITED_DATA(true, "Data that matched no pending Interest"),
  UNSOLICITED_NACKS(true, "Nacks that match no Interest sent"),
  LOCAL_FIELDS_OFF(
      true, "Interests with a NextHopFaceId from a face that has not enabled local fields"),
  PIT_FULL(true, "Interests refused because their face had used its share of limits.pit-size"),
  DEAD_NONCES_FULL(true, "nonces forgotten early because limits.dead-nonces was reached"),
  SEND_QUEUE_FULL(
      true, "packets dropped because limits.send-queue or limits.send-queues was reached"),
  SEND_FAILED(true, "datagrams that a socket or the peer's host refused"),
  UDP_SOCKETS_FULL(
      false, "times that a UDP face had to share a socket because limits.udp-sockets was reached"),
  UDP_FACES_FULL(true, "datagrams from new peers dropped because limits.udp-faces was reached"),
  CONNECTIONS_FULL(true, "connections refused because limits.connections was reached"),
  REASSEMBLY_FULL(true, "fragmented packets dropped because limits.reassembly was reached"),
  REASSEMBLY_EXPIRED(true, "fragmented packets dropped because their other fragments never came"),
  ROUTES_FULL(true, "routes refused because limits.routes or limits.registrations was reached"),
  PREFIXES_FULL(true, "announced prefixes ignored because limits.prefixes was reached"),
  UNTRUSTED_FIELDS(
      true, "packet marks, steering and control messages from a face that is not a neighbour"),
  FOREIGN_DOMAIN(true, "steered packets from a router with another network file"),
  BAD_SIGNATURE(
      true,
      "packets, control messages and dial-in attempts whose signature by the domain's key was missing or wrong"),
  REPLAYED(true, "control messages between routers that had been received before"),
  MESSAGES_REFUSED(true, "control messages that were malformed, oversized or over limits.messages"),
  MESSAGES_LOST(true, "control messages that got no acknowledgement after all retries");

  private final boolean isDrop;
  private final String description;

  Counter(boolean isDrop, String description) {
    this.isDrop = isDrop;
    this.description = description;
  }

  /** Whether it counts something that was dropped or refused. */
  public boolean isDrop() {
    return isDrop;
  }

  public String description() {
    return description;
  }
}
