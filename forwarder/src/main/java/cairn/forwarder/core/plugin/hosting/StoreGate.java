package cairn.forwarder.core.plugin.hosting;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.packet.Data;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The operator's rules on what may be stored, which apply whatever the strategy decides: whether
 * unsolicited Data is admitted, and whether Data must be verified first.
 */
public final class StoreGate {
  /** Which unsolicited Data is stored. These are NFD's policies, under its names. */
  public enum Unsolicited {
    DROP_ALL,
    ADMIT_LOCAL,
    ADMIT_NETWORK,
    ADMIT_ALL
  }

  /** A test of a Data that takes time, such as verifying its signature. */
  public interface Check {
    boolean isNeededFor(Data data);

    /**
     * Runs {@code store} later, on the router's thread, if the Data passes. It is given the stamp
     * to store the Data with.
     */
    void check(Data data, LongConsumer store);
  }

  private Unsolicited unsolicited = Unsolicited.DROP_ALL;
  private @Nullable Check check;

  public void setUnsolicited(Unsolicited value) {
    unsolicited = value;
  }

  public void setCheck(Check value) {
    check = value;
  }

  public boolean admitsUnsolicitedFrom(Face face) {
    return unsolicited == Unsolicited.ADMIT_ALL
        || unsolicited == (face.isLocal() ? Unsolicited.ADMIT_LOCAL : Unsolicited.ADMIT_NETWORK);
  }

  /** The test that the Data must pass before it is stored, or null if there is none. */
  @Nullable Check checkFor(Data data) {
    return check != null && check.isNeededFor(data) ? check : null;
  }
}
