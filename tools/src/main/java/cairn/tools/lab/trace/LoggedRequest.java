package cairn.tools.lab.trace;

/**
 * One request, in the log's own words.
 *
 * @param nanos since the log's first line, so negative where times step back; or {@link #UNTIMED}
 * @param router empty unless the log names routers
 * @param client empty if unknown
 * @param bytes of the object, or {@link #UNSIZED}
 */
public record LoggedRequest(long nanos, String router, String client, String name, long bytes) {
  public static final long UNTIMED = Long.MIN_VALUE;
  public static final long UNSIZED = -1;
  public static final long MAX_BYTES = 1L << 40;
}
