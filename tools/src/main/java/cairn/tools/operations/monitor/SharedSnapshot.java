package cairn.tools.operations.monitor;

import com.google.common.primitives.Longs;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Shares one reading of the router among all clients for a while. Packets wait during a reading, so
 * the longer it took, the longer it lasts.
 */
final class SharedSnapshot<T> implements Supplier<T> {
  private static final long LEAST_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long MOST_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final int LIFE_PER_COST = 20;

  private final Supplier<T> reader;
  private final LongSupplier clock;
  private @Nullable T reading;
  private long staleAt;

  SharedSnapshot(Supplier<T> reader, LongSupplier clock) {
    this.reader = reader;
    this.clock = clock;
  }

  @Override
  public T get() {
    long start = clock.getAsLong();
    if (reading == null || start - staleAt >= 0) {
      reading = reader.get();
      long end = clock.getAsLong();
      staleAt =
          end + Longs.constrainToRange(LIFE_PER_COST * (end - start), LEAST_NANOS, MOST_NANOS);
    }
    return reading;
  }
}
