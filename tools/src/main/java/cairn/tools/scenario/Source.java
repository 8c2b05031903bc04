package cairn.tools.scenario;

import cairn.forwarder.input.InputException;
import cairn.forwarder.packet.Name;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** Where a workload's fetches come from: a distribution or a trace. */
interface Source {
  long UNTIMED = -1;
  int MAX_DEMANDS = 20_000_000;

  /** One fetch of an object of {@code size} packets, at a time or {@link #UNTIMED}. */
  record Fetch(long nanos, int router, Name name, int size) {}

  /** The fetches in order. */
  interface Cursor extends AutoCloseable {
    Fetch next();

    @Override
    default void close() {}
  }

  Cursor open(SplittableRandom random);

  /** The demand, if it is known without counting fetches. */
  default Optional<List<Demand>> stationaryDemand() {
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
