package cairn.strategies.coordination;

import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * Turns reports into a plan. It runs at the coordinator, off the router's thread and one call at a
 * time, and may keep state. A new coordinator makes a new one, as does one whose planner has
 * thrown.
 */
public interface Planner {
  Step plan(Round round);

  /** Throws to refuse the report that has this note, which the round then goes without. */
  default void checkNote(byte[] note) {}

  /**
   * The domain as a round ended.
   *
   * @param network with the origins that are in reach now
   * @param seconds since the last call
   * @param reports none from a router that was not heard, and several from one that was late
   * @param directory the plan that stands, perhaps from an earlier coordinator
   * @param credit the control bytes in hand; negative in debt
   */
  record Round(
      Network network,
      ShortestPaths paths,
      BitSet live,
      double seconds,
      List<Report> reports,
      Directory directory,
      long credit) {}

  /** What a planner does next. */
  sealed interface Step {}

  /**
   * The whole directory, of which only the changes are sent, and notes of the planner's own for
   * each router's {@link Participant}. A lost note is not sent again.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Plan(Directory directory, byte[] forAll, Map<Integer, byte[]> forSome) implements Step {
    public Plan(Directory directory) {
      this(directory, new byte[0], Map.of());
    }
  }

  /**
   * Puts a question to each of some routers, and goes on with the answers that come.
   *
   * @param check throws to refuse a router's answer, which then counts as none
   */
  record Exchange(
      Map<Integer, byte[]> questions,
      BiConsumer<Integer, byte[]> check,
      Function<Map<Integer, byte[]>, Step> then)
      implements Step {}
}
