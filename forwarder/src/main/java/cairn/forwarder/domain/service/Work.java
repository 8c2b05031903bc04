package cairn.forwarder.domain.service;

/** What a router is doing for one {@link Order}. */
interface Work {
  Progress progress();

  /** Is called when nobody has asked for the progress for a while. */
  default void abandon() {}
}
