package cairn.forwarder.packet;

/** The reasons of NDNLPv2. A lower one is less severe; any other number is passed on as it is. */
public final class NackReason {
  public static final int UNSPECIFIED = 0;
  public static final int CONGESTION = 50;
  public static final int DUPLICATE = 100;
  public static final int NO_ROUTE = 150;

  private NackReason() {}

  public static int leastSevere(int a, int b) {
    return a == UNSPECIFIED || b == UNSPECIFIED ? Math.max(a, b) : Math.min(a, b);
  }
}
