package cairn.strategies.adaptive;

import cairn.strategies.adaptive.ObjectState.Copy;
import cairn.strategies.coordination.Planner;
import cairn.strategies.coordination.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.DoubleUnaryOperator;

/**
 * Measures what room is worth to the plan: the milliseconds of delay that a packet of its weakest
 * copies saves each second. The window and the path get room only where they save more. The rent
 * comes from the requests of the following round, as a forecast overrates the copies that it chose.
 */
final class Rent {
  /** The rent that applies before any is measured, and when the plan has no use for its room. */
  static final double LEAST = 1e-4;

  static final double STEP = 1.5;

  /** The share of each router's plannable room that is watched. */
  private static final double WEAKEST_SHARE = 0.25;

  private final List<Copy> watched = new ArrayList<>();
  private long packets;
  private double savedMillis;
  private double packetSeconds;

  /** Raises a rent in steps until the packets of room that are wanted at it fit in so many. */
  static double raisedToFit(double least, long packets, DoubleUnaryOperator wantedAt) {
    double rent = Math.max(least, LEAST);
    while (Math.round(wantedAt.applyAsDouble(rent)) > packets) {
      rent *= STEP;
    }
    return rent;
  }

  /** Watches a router's free room, and the copies that it takes from the head of the queue. */
  void watch(Queue<Copy> weakestFirst, int room, int free) {
    // Room that is too small for a copy says nothing about its worth.
    long taken = weakestFirst.isEmpty() || free >= weakestFirst.element().object.size ? free : 0;
    while (taken < WEAKEST_SHARE * room && !weakestFirst.isEmpty()) {
      Copy copy = weakestFirst.remove();
      watched.add(copy);
      taken += copy.object.size;
    }
    packets += taken;
  }

  /**
   * Adds the round trips that the watched copies saved in this round. Earlier rounds fade over two
   * requests for each packet of the plan's room.
   */
  void endRound(Planner.Round round, long room) {
    long requests =
        round.reports().stream()
            .flatMap(report -> report.requests().stream())
            .mapToLong(Report.Requests::count)
            .sum();
    double kept = StrictMath.exp(-requests / Math.max(1000, 2.0 * room));
    savedMillis *= kept;
    watched.forEach(copy -> savedMillis += 2.0 * copy.saving * copy.object.packets);
    packetSeconds = packetSeconds * kept + packets * round.seconds();
    watched.clear();
    packets = 0;
  }

  double millisPerSecond() {
    return packetSeconds == 0 ? 0 : savedMillis / packetSeconds;
  }
}
