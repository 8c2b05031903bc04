package cairn.strategies.coordination;

import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * Turns the routers' reports into a plan. It runs at the coordinator, off the router's thread and
 * one call at a time, and may keep state between rounds. A new planner is made when the coordinator
 * changes, and after the planner has thrown.
 */
public interface Planner {
  Step plan(Round round);

  /** Checks the note of a report. If this throws, the round goes on without that report. */
  default void checkNote(byte[] note) {}

  /**
   * The state of the domain at the end of a round.
   *
   * @param network the network with the origins that can be reached now
   * @param seconds the time since the last call of {@link #plan}
   * @param reports the routers' reports. A silent router has none, and one that was late has
   *     several.
   * @param directory the current plan, which may be an earlier coordinator's
   * @param credit the control bytes that may still be spent, which is negative after overspending
   */
  record Round(
      Network network,
      ShortestPaths paths,
      BitSet live,
      double seconds,
      List<Report> reports,
      Directory directory,
      long credit) {}

  /**
   * A planner's result: either a finished {@link Plan}, or an {@link Exchange} that must come
   * first.
   */
  sealed interface Step {}

  /**
   * A finished plan. It has the whole directory, although only the changes are sent. It may also
   * have notes for the {@link Participant} of all routers or of some; a lost note is not sent
   * again.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Plan(Directory directory, byte[] forAll, Map<Integer, byte[]> forSome) implements Step {
    public Plan(Directory directory) {
      this(directory, new byte[0], Map.of());
    }
  }

  /**
   * Asks each of some routers a question, and passes the answers that come to {@code then}.
   *
   * @param check throws to refuse a router's answer, which then counts as missing
   */
  record Exchange(
      Map<Integer, byte[]> questions,
      BiConsumer<Integer, byte[]> check,
      Function<Map<Integer, byte[]>, Step> then)
      implements Step {}

  /**
   * The requests that the next round should wait for, if more than its {@link RoundLength} says.
   */
  default double requestsWanted() {
    return 0;
  }
}
