package cairn.tools.operations.bench;

/** A kind of load. */
enum BenchLoad {
  MISS(Way.LOOPBACK, 1, 64, 1024, 0),
  HIT(Way.LOOPBACK, 1, 64, 1024, 10_000),
  MISS_8K(Way.LOOPBACK, 1, 16, 8000, 0),
  ONE_AT_A_TIME(Way.LOOPBACK, 1, 1, 1024, 0),
  PEERS(Way.LOOPBACK, 100, 2, 1024, 0),
  FRAGMENTS(Way.VETH, 1, 16, 8000, 0),
  UNIX(Way.UNIX, 1, 64, 1024, 0),
  TCP(Way.TCP, 1, 64, 1024, 0),
  FILE(Way.THREE_ROUTERS, 1, 32, 8000, 0),
  /** Names by Zipf's law at a steady rate, while {@code adaptive} plans. */
  PACED(Way.LOOPBACK, 1, 64, 1024, 200_000);

  /** What lies between a consumer and its producer. */
  enum Way {
    LOOPBACK,
    /** UDP over an MTU of 1,500, in fragments and with reliability. */
    VETH,
    UNIX,
    TCP,
    /** Unix sockets at the ends, and such links as {@link #VETH} between the routers. */
    THREE_ROUTERS;

    boolean isUdp() {
      return this == LOOPBACK || this == VETH;
    }
  }

  final Way way;

  /** Of a consumer and a producer, each with a socket of its own. */
  final int pairs;

  /** The Interests that each consumer keeps in flight. */
  final int window;

  final int payload;

  /** How many names there are; 0 for a new one each time. */
  final int names;

  BenchLoad(Way way, int pairs, int window, int payload, int names) {
    this.way = way;
    this.pairs = pairs;
    this.window = window;
    this.payload = payload;
    this.names = names;
  }

  /** Whether it takes links or a domain that only {@code --compare} sets up. */
  boolean needsOwnRouters() {
    return way == Way.VETH || way == Way.THREE_ROUTERS || this == PACED;
  }

  boolean suitsRelay() {
    return way.isUdp() && this != PACED;
  }
}
