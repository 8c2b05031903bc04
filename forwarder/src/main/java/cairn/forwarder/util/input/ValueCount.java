package cairn.forwarder.util.input;

/**
 * Counts the values that a parser keeps from one file, and refuses the file before they can fill
 * the heap. A value takes far more memory than its text, so a limit on the file's size is not
 * enough.
 */
public final class ValueCount {
  static final String MORE_HEAP =
      ", which is all that the Java heap has room for; make the file smaller, or raise -Xmx in JAVA_OPTS";

  private static final long MAX_VALUES = 4_000_000;

  /** This leaves room for what is built from the values, and for a router that is running. */
  private static final long HEAP_BYTES_FOR_A_VALUE = 512;

  private final String source;
  private final long limit =
      Math.min(MAX_VALUES, Runtime.getRuntime().maxMemory() / HEAP_BYTES_FOR_A_VALUE);
  private long count;

  public ValueCount(String source) {
    this.source = source;
  }

  /** Counts values on a line, and throws {@link InputException} if they pass the limit. */
  public void add(long values, int line) {
    count += values;
    if (count > limit) {
      throw new InputException(
          source,
          line,
          "the file is over the limit of "
              + limit
              + " values"
              + (limit < MAX_VALUES ? MORE_HEAP : ""));
    }
  }

  long count() {
    return count;
  }
}
