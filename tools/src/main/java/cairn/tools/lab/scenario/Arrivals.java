package cairn.tools.lab.scenario;

import cairn.forwarder.packet.Name;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A workload's requests in order: the warm-up's, then the measured ones. */
public final class Arrivals implements Iterator<Arrival>, AutoCloseable {
  private final RequestSource.Cursor cursor;
  private final SplittableRandom gaps;
  private final Workload.Pace pace;
  private final Workload.Content content;
  private final long seed;
  private long remaining;
  private RequestSource.@Nullable Fetch fetch;
  private int segment;
  private long nanos;

  Arrivals(
      RequestSource source, Workload.Pace pace, Workload.Content content, long count, long seed) {
    // Times and names have separate random streams, so that a change of rate keeps the sequence of
    // names.
    SplittableRandom random = new SplittableRandom(seed);
    this.gaps = random.split();
    this.cursor = source.open(random, seed);
    this.pace = pace;
    this.content = content;
    this.remaining = count;
    this.seed = seed;
  }

  /** Draws from the exponential distribution with mean 1, alike on every machine. */
  static double exponential(SplittableRandom random) {
    return -StrictMath.log(1 - random.nextDouble());
  }

  /** Draws the time to the next of the Poisson arrivals that come at this rate a second. */
  static long gapNanos(SplittableRandom random, double rate) {
    return (long) (exponential(random) / rate * 1e9);
  }

  @Override
  public boolean hasNext() {
    return remaining > 0;
  }

  @Override
  public Arrival next() {
    if (remaining-- <= 0) {
      throw new NoSuchElementException();
    }
    if (fetch == null || content.isSegmented() || segment == fetch.packets()) {
      fetch = cursor.next();
      segment = 0;
      if (pace.followsSource() && fetch.nanos() != RequestSource.UNTIMED) {
        nanos = fetch.nanos();
      } else {
        nanos += gapNanos(gaps, pace.rate());
      }
    }
    if (content.isSegmented()) {
      long bytes =
          fetch.bytes() == RequestSource.UNSIZED
              ? content.sizes().bytesOf(fetch.name(), seed)
              : fetch.bytes();
      return new Arrival(nanos, fetch.router(), fetch.name(), bytes);
    }
    Name packet = WorkloadDemand.packet(fetch.name(), fetch.packets(), segment++);
    return new Arrival(
        nanos,
        fetch.router(),
        packet,
        content.payload(),
        fetch.mustBeFresh(),
        fetch.suffixLength());
  }

  @Override
  public void close() {
    cursor.close();
  }
}
