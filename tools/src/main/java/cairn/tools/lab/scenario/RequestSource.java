package cairn.tools.lab.scenario;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import cairn.tools.lab.trace.LoggedRequest;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** Where a workload's requests come from: a generator, a demand file or a trace. */
interface RequestSource {
  long UNTIMED = LoggedRequest.UNTIMED;
  long UNSIZED = LoggedRequest.UNSIZED;
  int MAX_DEMANDS = 20_000_000;

  /**
   * One fetch of an object, at a time or {@link #UNTIMED}.
   *
   * @param packets how many requests it is where packets are fetched
   * @param bytes its size where segments are fetched, or {@link #UNSIZED}
   */
  record Fetch(
      long nanos,
      int router,
      Name name,
      int packets,
      long bytes,
      boolean mustBeFresh,
      int suffixLength) {
    Fetch(long nanos, int router, Name name, int packets, long bytes) {
      this(nanos, router, name, packets, bytes, false, 0);
    }
  }

  /** The fetches in order. */
  interface Cursor extends AutoCloseable {
    Fetch next();

    @Override
    default void close() {}
  }

  Cursor open(SplittableRandom random);

  /** A source that hashes with the workload's seed, besides drawing at random, overrides this. */
  default Cursor open(SplittableRandom random, long seed) {
    return open(random);
  }

  /** Whether any fetch is {@link #UNSIZED}. */
  default boolean lacksSizes() {
    return true;
  }

  /** Returns the demand if it is known without drawing and counting requests. */
  default Optional<List<WorkloadDemand>> stationaryDemand() {
    return Optional.empty();
  }

  static void checkDemandSize(long pairs) {
    if (pairs > MAX_DEMANDS) {
      throw new InputException(
          "the workload's demand has over "
              + MAX_DEMANDS
              + " pairs of router and name; use fewer objects or consumers");
    }
  }
}
