package cairn.strategies.placement;

/** Which copies a request can reach. */
public enum Routing {
  /** Those on its shortest path to the origin. */
  ON_PATH,
  /** The nearest in the domain, unless the origin is nearer. */
  NEAREST_REPLICA
}
