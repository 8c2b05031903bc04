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

  /** What is built from a value once the file has been parsed, such as its share of a route. */
  private static final long BYTES_BUILT_FROM_A_VALUE = 256;

  private static final long VALUES_BETWEEN_CHECKS = 8192;

  private final String source;
  private final long limit =
      Math.min(MAX_VALUES, Runtime.getRuntime().maxMemory() / HEAP_BYTES_FOR_A_VALUE);
  private long count;
  private long nextCheck = VALUES_BETWEEN_CHECKS;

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
    if (count >= nextCheck) {
      nextCheck = count + VALUES_BETWEEN_CHECKS;
      requireFreeHeap(source, nextCheck * BYTES_BUILT_FROM_A_VALUE);
    }
  }

  /**
   * Refuses a file unless the heap has so many bytes free. A router that reloads its config may
   * already use most of its heap, and would exit if the file filled the rest.
   */
  static void requireFreeHeap(String source, long bytes) {
    if (freeHeap() < bytes) {
      System.gc();
      if (freeHeap() < bytes) {
        throw new InputException(
            source,
            0,
            "too little of the Java heap is free to read this file; make the file smaller, or raise -Xmx in JAVA_OPTS");
      }
    }
  }

  /** An eighth is held back for the garbage collector and for other threads. */
  private static long freeHeap() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.maxMemory() / 8 * 7 - (runtime.totalMemory() - runtime.freeMemory());
  }

  long count() {
    return count;
  }
}
