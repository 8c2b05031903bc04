package cairn.tools.bench;

/** A kind of load. */
enum Load {
  MISS(64, 1024, 0),
  HIT(64, 1024, 10_000),
  MISS_8K(16, 8000, 0),
  ONE_AT_A_TIME(1, 1024, 0);

  /** The Interests kept in flight. */
  final int window;

  final int payload;

  /** The names to cycle through; 0 for a new one each time. */
  final int names;

  Load(int window, int payload, int names) {
    this.window = window;
    this.payload = payload;
    this.names = names;
  }
}
