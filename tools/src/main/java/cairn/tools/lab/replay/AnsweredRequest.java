package cairn.tools.lab.replay;

import cairn.forwarder.core.table.Outcome;
import cairn.forwarder.packet.Name;

/**
 * A logged request that got Data.
 *
 * @param time seconds since 1970
 * @param name the name of the Data
 * @param suffixLength how many components it adds to the Interest's name
 * @param lastSegment -1 if it is not known
 */
record AnsweredRequest(
    double time,
    int router,
    Name name,
    int suffixLength,
    boolean mustBeFresh,
    Outcome outcome,
    double delayMs,
    int size,
    long freshnessMs,
    long lastSegment) {
  boolean isHit() {
    return outcome == Outcome.HIT || outcome == Outcome.DOMAIN_HIT;
  }
}
