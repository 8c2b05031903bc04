package cairn.strategies.adaptive;

/** A part of the strategy that can be left out, to measure what it contributes. */
enum Part {
  NOTHING,
  /** Storing a name when it is first fetched, before any plan knows it. */
  NEWCOMERS,
  /** More than one planned copy of a name. */
  REPLICAS,
  /** A copy that a router takes by itself, of a name that keeps missing there. */
  SURGES,
  /** Telling apart where each name is asked for. */
  REGIONS,
  /** Forgetting old requests. */
  FADING
}
