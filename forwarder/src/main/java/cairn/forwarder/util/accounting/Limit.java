package cairn.forwarder.util.accounting;

/**
 * The bounds on a router's tables and queues. A config may set each under {@code limits}, by its
 * name in lower case with hyphens. The defaults of the large ones are lower on a small heap.
 */
public enum Limit {
  PIT_SIZE(
      64 << 20,
      true,
      "memory for pending Interests; one face may use half of what the others leave"),
  DEAD_NONCES(500_000, false, "nonces remembered to detect loops"),
  UDP_FACES(4096, false, "faces made on demand for UDP and Ethernet peers"),
  UDP_SOCKETS(1024, false, "UDP faces that have a socket of their own"),
  CONNECTIONS(1024, false, "accepted TCP, Unix and WebSocket connections, of each kind"),
  SEND_QUEUE(4 << 20, true, "bytes waiting in one face's queue"),
  SEND_QUEUES(64 << 20, true, "bytes waiting in all faces' queues together"),
  REASSEMBLY(
      16 << 20, true, "memory for partial packets; one face may use half of what the others leave"),
  ROUTES(2_000_000, false, "routes in the RIB"),
  REGISTRATIONS(
      1 << 30,
      true,
      "memory for the routes of applications and peers that are not operators; one face may use half of what the others leave"),
  PREFIXES(
      50_000,
      false,
      "prefixes that a router announces, and takes from each other router; it remembers as many withdrawn ones"),
  MESSAGES(32 << 20, true, "memory for router-to-router messages under way, in each direction");

  private final long byDefault;
  private final boolean inBytes;
  private final String description;

  Limit(long byDefault, boolean inBytes, String description) {
    this.byDefault = byDefault;
    this.inBytes = inBytes;
    this.description = description;
  }

  public long byDefault() {
    return byDefault;
  }

  /** The default for a router whose Java heap has this size. */
  public long byDefault(long heapBytes) {
    return heapDivisor() == 0 ? byDefault : Math.min(byDefault, heapBytes / heapDivisor());
  }

  /** The default is at most the heap divided by this. It is 0 if the heap does not matter. */
  public int heapDivisor() {
    return switch (this) {
      case PIT_SIZE -> 4;
      case SEND_QUEUES, REGISTRATIONS -> 8;
      case REASSEMBLY -> 32;
      default -> 0;
    };
  }

  public boolean inBytes() {
    return inBytes;
  }

  public String description() {
    return description;
  }
}
