package cairn.forwarder.packet;

/**
 * The Nack reasons of NDNLPv2. A lower number is less severe. Unknown ones are passed on unchanged.
 */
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
