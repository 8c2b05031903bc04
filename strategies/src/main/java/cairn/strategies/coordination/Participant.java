package cairn.strategies.coordination;

/** A strategy's side of the rounds on one router. */
public interface Participant {
  /**
   * A plan has come, with its notes or empty ones. The directory is the same object as long as it
   * does not change. Throw to refuse a note.
   */
  default void onPlan(Directory directory, byte[] forAll, byte[] own) {}

  /** No coordinator has been heard for three rounds, and the directory is empty again. */
  default void onPlanExpired() {}

  /** The packets that may be planned for this router. */
  default int room() {
    return 0;
  }

  /** What to add to the report that is being sent. */
  default byte[] note() {
    return new byte[0];
  }

  /** Answers a {@link Planner.Exchange}, off the router's thread. Throw to refuse it. */
  default byte[] answer(byte[] question) {
    return new byte[0];
  }
}
