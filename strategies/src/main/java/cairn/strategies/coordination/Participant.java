package cairn.strategies.coordination;

/** What a strategy does on each router in the rounds of a {@link Coordination}. */
public interface Participant {
  /**
   * Called when a plan has come. The directory is the same object as before if it has not changed.
   * Throw to refuse a malformed note.
   *
   * @param forAll the planner's note to all routers, which may be empty
   * @param own the planner's note to this router, which may be empty
   */
  default void onPlan(Directory directory, byte[] forAll, byte[] own) {}

  /** Called when no coordinator has been heard for three rounds. The directory is then empty. */
  default void onPlanExpired() {}

  /** The number of packets that the planner may place at this router. */
  default int room() {
    return 0;
  }

  /** A note for the planner, which is added to the report that is about to be sent. */
  default byte[] note() {
    return new byte[0];
  }

  /**
   * Answers the question of a {@link Planner.Exchange}, off the router's thread. Throw to refuse
   * it.
   */
  default byte[] answer(byte[] question) {
    return new byte[0];
  }
}
