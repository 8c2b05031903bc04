package cairn.strategies.coordination;

import com.google.common.primitives.Doubles;
import java.util.List;

/**
 * A token bucket that keeps a strategy's control traffic near a share of the Data bytes. Data earns
 * credit and each round spends it. The budget sets the length of the next round, so that its income
 * will pay for it.
 */
final class ControlBudget {
  /** The bytes a second that a domain may spend however little Data it carries. */
  private static final double MIN_BYTES_PER_SECOND = 100;

  /**
   * The bytes a second that one link's hellos cost, roughly. They are paid from the same share, but
   * rounds always keep a third of it.
   */
  private static final double HELLO_BYTES_PER_LINK_SECOND = 16;

  private static final double UNLIMITED = 1e15;
  private static final double MIN_BUCKET_BYTES = 256 << 10;
  private static final int BUCKET_ROUNDS = 8;
  private static final int ROUNDS_TO_REPAY = 4;
  private static final double ASSUMED_BYTES_PER_REQUEST = 2000;

  private final RoundLength length;
  private final int links;
  private double credit = MIN_BUCKET_BYTES;
  private double largestRoundCost;
  private double periodSeconds;
  private long surge;

  // These describe the round that ended last.
  private double seconds;
  private double requests;
  private double bytesEach;
  private double income;
  private double needed;

  ControlBudget(RoundLength length, int links) {
    this.links = links;
    this.length = length;
    periodSeconds = length.shortest().toMillis() / 1e3;
  }

  /** The bytes that may still be spent. The number is negative after overspending. */
  long credit() {
    return (long) credit;
  }

  long periodMillis() {
    return Math.round(periodSeconds * 1e3);
  }

  /** The number of requests at one router that ends a round early, or 0 if none does. */
  long surge() {
    return surge;
  }

  /** Settles a round's income and cost. */
  void endRound(double seconds, long cost, List<Report> reports) {
    this.seconds = seconds;
    double dataBytes = reports.stream().mapToDouble(Report::dataBytes).sum();
    requests =
        reports.stream()
            .flatMap(one -> one.requests().stream())
            .mapToDouble(Report.Requests::count)
            .sum();
    double share = length.controlShare() < 1 ? length.controlShare() * dataBytes : UNLIMITED;
    income =
        Doubles.max(
            share - HELLO_BYTES_PER_LINK_SECOND * links * seconds,
            share / 3,
            MIN_BYTES_PER_SECOND * seconds);
    largestRoundCost = Math.max(largestRoundCost, (double) cost);
    credit = Math.min(credit + income - cost, Math.max(MIN_BUCKET_BYTES, BUCKET_ROUNDS * income));
    credit = Math.max(credit, -BUCKET_ROUNDS * largestRoundCost);
    needed = Math.max(cost / length.overspending(), cost - credit / ROUNDS_TO_REPAY);
    bytesEach = requests == 0 ? ASSUMED_BYTES_PER_REQUEST : Math.max(1, dataBytes / requests);
  }

  /**
   * Chooses the next round's length, so that the round can pay for its messages and is expected to
   * see {@code requestsWanted} requests. It also sets the surge, which is the number of requests at
   * one router that ends the round early.
   */
  void startRound(double requestsWanted) {
    double least = Math.max(length.requests(), requestsWanted);
    double wanted = seconds * Math.max(needed / income, least / Math.max(1, requests));
    double shortest = length.shortest().toMillis() / 1e3;
    double longest =
        Math.min(length.longest().toMillis() / 1e3, 2 * Math.max(seconds, periodSeconds));
    periodSeconds = Math.max(shortest, Math.min(longest, wanted));
    double requestsToPayForRound =
        Math.max(least, length.controlShare() < 1 ? needed / length.controlShare() / bytesEach : 0);
    surge = periodSeconds > 2 * shortest ? 1 + (long) (2 * requestsToPayForRound) : 0;
  }
}
