package cairn.tools.operations.bench;

/** A kind of load. docs/performance.md describes each. */
enum BenchLoad {
  MISS(Topology.LOOPBACK, 1, 64, 1024, 0),
  HIT(Topology.LOOPBACK, 1, 64, 1024, 10_000),
  MISS_8K(Topology.LOOPBACK, 1, 16, 8000, 0),
  ONE_AT_A_TIME(Topology.LOOPBACK, 1, 1, 1024, 0),
  PEERS(Topology.LOOPBACK, 100, 2, 1024, 0),
  FRAGMENTS(Topology.VETH, 1, 16, 8000, 0),
  UNIX(Topology.UNIX, 1, 64, 1024, 0),
  TCP(Topology.TCP, 1, 64, 1024, 0),
  FILE(Topology.THREE_ROUTERS, 1, 32, 8000, 0),
  /** Names with Zipf popularity are asked for at a steady rate, while {@code adaptive} plans. */
  PACED(Topology.LOOPBACK, 1, 64, 1024, 200_000);

  /** What lies between a consumer and its producer. */
  enum Topology {
    LOOPBACK,
    /** UDP over a veth pair with an MTU of 1,500, so with fragmentation and link reliability. */
    VETH,
    UNIX,
    TCP,
    /** A line of three routers joined as in {@link #VETH}, with Unix sockets at its ends. */
    THREE_ROUTERS;

    boolean isUdp() {
      return this == LOOPBACK || this == VETH;
    }
  }

  final Topology topology;

  /** The number of consumers. Each has its own producer, and each of them its own socket. */
  final int pairs;

  /** The Interests that each consumer keeps in flight. */
  final int window;

  final int payload;

  /** The number of distinct names, or 0 if every Interest has a new one. */
  final int names;

  BenchLoad(Topology topology, int pairs, int window, int payload, int names) {
    this.topology = topology;
    this.pairs = pairs;
    this.window = window;
    this.payload = payload;
    this.names = names;
  }

  /** Returns whether it needs links or a domain that only {@code --compare} sets up. */
  boolean needsOwnRouters() {
    return topology == Topology.VETH || topology == Topology.THREE_ROUTERS || this == PACED;
  }

  boolean suitsRelay() {
    return topology.isUdp() && this != PACED;
  }
}
