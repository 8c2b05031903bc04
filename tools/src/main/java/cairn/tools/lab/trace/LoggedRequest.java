package cairn.tools.lab.trace;

/**
 * One request as a log records it, before it is given a router and an NDN name.
 *
 * @param nanos the time since the log's first request, which is negative if this one was earlier;
 *     or {@link #UNTIMED}
 * @param router empty unless the log names routers
 * @param client empty if unknown
 * @param bytes the object's size, or {@link #UNSIZED}
 */
public record LoggedRequest(long nanos, String router, String client, String name, long bytes) {
  public static final long UNTIMED = Long.MIN_VALUE;
  public static final long UNSIZED = -1;
  public static final long MAX_BYTES = 1L << 40;
}
