package cairn.strategies.coordination;

import com.google.common.primitives.Doubles;
import java.util.List;

/** A token bucket for control traffic, which Data fills. It sets the length of each round. */
final class ControlBudget {
  /** What a domain may spend however little Data it carries, in bytes a second. */
  private static final double LEAST_INCOME = 100;

  /** About what a link's hellos take of the share, in bytes a second. Rounds keep a third of it. */
  private static final double UPKEEP_A_LINK = 16;

  private static final double UNLIMITED = 1e15;
  private static final double LEAST_DEPTH = 256 << 10;
  private static final int ROUNDS_OF_DEPTH = 8;
  private static final int ROUNDS_TO_REPAY = 4;
  private static final double ASSUMED_BYTES_A_REQUEST = 2000;

  private final RoundLength length;
  private final int links;
  private double credit = LEAST_DEPTH;
  private double dearestRound;
  private double periodSeconds;
  private long surge;

  ControlBudget(RoundLength length, int links) {
    this.links = links;
    this.length = length;
    periodSeconds = length.shortest().toMillis() / 1e3;
  }

  /** The bytes in hand; negative in debt. */
  long credit() {
    return (long) credit;
  }

  long periodMillis() {
    return Math.round(periodSeconds * 1e3);
  }

  /** The requests at one router that call for a round at once; 0 if no number does. */
  long surge() {
    return surge;
  }

  void endRound(double seconds, long cost, List<Report> reports) {
    double dataBytes = reports.stream().mapToDouble(Report::dataBytes).sum();
    double requests =
        reports.stream()
            .flatMap(one -> one.requests().stream())
            .mapToDouble(Report.Requests::count)
            .sum();
    double share = length.controlShare() < 1 ? length.controlShare() * dataBytes : UNLIMITED;
    double income =
        Doubles.max(share - UPKEEP_A_LINK * links * seconds, share / 3, LEAST_INCOME * seconds);
    dearestRound = Math.max(dearestRound, (double) cost);
    credit = Math.min(credit + income - cost, Math.max(LEAST_DEPTH, ROUNDS_OF_DEPTH * income));
    credit = Math.max(credit, -ROUNDS_OF_DEPTH * dearestRound);
    double needed = Math.max(cost / 2.0, cost - credit / ROUNDS_TO_REPAY);
    double wanted = seconds * Math.max(needed / income, length.requests() / Math.max(1, requests));
    double shortest = length.shortest().toMillis() / 1e3;
    double longest =
        Math.min(length.longest().toMillis() / 1e3, 2 * Math.max(seconds, periodSeconds));
    periodSeconds = Math.max(shortest, Math.min(longest, wanted));
    double bytesEach = requests == 0 ? ASSUMED_BYTES_A_REQUEST : Math.max(1, dataBytes / requests);
    double paying =
        Math.max(
            length.requests(), share == UNLIMITED ? 0 : needed / length.controlShare() / bytesEach);
    surge = periodSeconds > 2 * shortest ? 1 + (long) (2 * paying) : 0;
  }
}
