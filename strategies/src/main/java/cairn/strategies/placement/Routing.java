package cairn.strategies.placement;

/** Which copies a request can reach. */
public enum Routing {
  /** A request reaches only the copies on its shortest path to the origin. */
  ON_PATH,
  /** A request goes to the nearest copy in the domain, unless the origin is nearer. */
  NEAREST_REPLICA
}
