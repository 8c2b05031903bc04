package cairn.tools.operations.bench;

import cairn.forwarder.core.face.Face;

/** A kind of load. docs/performance.md describes each. */
enum BenchLoad {
  MISS(Topology.LOOPBACK, 1, 64, 1024, 0),
  HIT(Topology.LOOPBACK, 1, 64, 1024, 10_000),
  MISS_SCATTERED(Topology.LOOPBACK, 1, 64, 1024, 0),
  HIT_SCATTERED(Topology.LOOPBACK, 1, 64, 1024, 10_000),
  MISS_8K(Topology.LOOPBACK, 1, 16, 8000, 0),
  ONE_AT_A_TIME(Topology.LOOPBACK, 1, 1, 1024, 0),
  PEERS(Topology.LOOPBACK, 100, 2, 1024, 0),
  FRAGMENTS(Topology.VETH, 1, 16, 8000, 0),
  UNIX(Topology.UNIX, 1, 64, 1024, 0),
  TCP(Topology.TCP, 1, 64, 1024, 0),
  FILE(Topology.THREE_ROUTERS, 1, 32, 8000, 0),
  DOMAIN_LCE(Topology.DOMAIN, 1, 32, 8000, 0),
  DOMAIN_HASH_ROUTING(Topology.DOMAIN, 1, 32, 8000, 0),
  DOMAIN_ADAPTIVE(Topology.DOMAIN, 1, 32, 8000, 0),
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
    THREE_ROUTERS,
    /**
     * The same line, on which Cairn's routers form a domain with a key and default links. NFD's
     * faces are given the same MTU and reliability.
     */
    DOMAIN;

    int routers() {
      return this == THREE_ROUTERS || this == DOMAIN ? 3 : 1;
    }

    /** Whether each router has a namespace of its own, and its links are reliable. */
    boolean hasVeth() {
      return this == VETH || routers() > 1;
    }

    /** The largest frame on a veth link. Outside a domain, it is what fits in 1,500 bytes. */
    int mtu() {
      return this == DOMAIN ? Face.SAFE_MTU : 1472;
    }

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
    return topology.hasVeth() || this == PACED;
  }

  /** Whether every name is in the store once the load has warmed up. */
  boolean alwaysHits() {
    return this == HIT || this == HIT_SCATTERED;
  }

  /**
   * Whether its names are not consecutive numbers, which Cairn's tables find faster than others.
   */
  boolean isScattered() {
    return this == MISS_SCATTERED || this == HIT_SCATTERED;
  }

  /**
   * The packets that each store has room for. The stores of a domain share the packets out, so they
   * are small enough to be full after the warm-up.
   */
  int capacity() {
    return topology == Topology.DOMAIN ? 4096 : 65_536;
  }

  /** The caching strategy that Cairn runs, as a config gives it. */
  String strategy() {
    return switch (this) {
      case DOMAIN_HASH_ROUTING -> "hash-routing";
      case DOMAIN_ADAPTIVE -> "adaptive";
      // Planning is budgeted as a share of the link's Data. There is none, so the share is raised.
      case PACED -> "{name: adaptive, control-share: 1}";
      default -> "lce";
    };
  }
}
