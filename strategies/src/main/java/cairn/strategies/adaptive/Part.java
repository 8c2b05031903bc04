package cairn.strategies.adaptive;

/**
 * A part of the strategy that the parameter {@code without} can leave out, to measure its effect.
 */
enum Part {
  NOTHING,
  /** The window, which stores an object when it is first fetched, before any plan lists it. */
  NEWCOMERS,
  /** Planning more than one copy of an object. */
  REPLICAS,
  /** The copies that routers keep by themselves of passing Data that is soon requested again. */
  SURGES,
  /** Predicting at which routers each object will be requested. */
  REGIONS,
  /** Forgetting old requests. */
  FADING,
  /** Requesting an object's next segments before the consumer does. */
  PREFETCHING
}
