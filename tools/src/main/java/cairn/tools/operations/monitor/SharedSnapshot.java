package cairn.tools.operations.monitor;

import com.google.common.primitives.Longs;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Caches a reading of the router, so that all clients share it. Packets wait while a reading is
 * taken, so it is kept for 20 times as long as it took, but for at least 1 second and at most 10.
 */
final class SharedSnapshot<T> implements Supplier<T> {
  private static final long MIN_LIFETIME_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long MAX_LIFETIME_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final int LIFETIME_PER_READING_TIME = 20;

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
          end
              + Longs.constrainToRange(
                  LIFETIME_PER_READING_TIME * (end - start),
                  MIN_LIFETIME_NANOS,
                  MAX_LIFETIME_NANOS);
    }
    return reading;
  }
}
