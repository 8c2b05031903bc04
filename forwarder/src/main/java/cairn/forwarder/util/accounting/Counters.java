package cairn.forwarder.util.accounting;

import cairn.forwarder.packet.Interest;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.time.Scheduler;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One router's {@link Counter}s, and the warnings that go with them. Each counter logs at most one
 * line in ten seconds.
 */
@SuppressWarnings("EnumOrdinal") // An EnumMap would box a number for every packet.
public final class Counters {
  private static final Logger LOG = LoggerFactory.getLogger(Counters.class);
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final long[] counts = new long[Counter.values().length];
  private final long[] quietUntil = new long[counts.length];
  private final Scheduler clock;
  private Consumer<Interest> hitListener = interest -> {};
  private Consumer<Interest> prefetchListener = interest -> {};

  public Counters(Scheduler clock) {
    this.clock = clock;
  }

  public long get(Counter counter) {
    return counts[counter.ordinal()];
  }

  /** Counts a request that the store has answered with Data of that many bytes. */
  public void countHit(Interest interest, int bytes) {
    count(Counter.HITS);
    add(Counter.HIT_BYTES, bytes);
    hitListener.accept(interest);
  }

  /** Counts an Interest that a strategy has sent ahead of demand. */
  public void countPrefetch(Interest interest) {
    count(Counter.PREFETCHES);
    prefetchListener.accept(interest);
  }

  /** Shows the lab the Interest of each hit and each prefetch, so that it can follow requests. */
  public void setListeners(Consumer<Interest> onHit, Consumer<Interest> onPrefetch) {
    hitListener = onHit;
    prefetchListener = onPrefetch;
  }

  public void count(Counter counter) {
    counts[counter.ordinal()]++;
  }

  public void add(Counter counter, long amount) {
    counts[counter.ordinal()] += amount;
  }

  /**
   * Counts an event, and logs the message unless this counter has logged in the last ten seconds.
   */
  public void warn(Counter counter, Supplier<String> message) {
    count(counter);
    if (clock.now() >= quietUntil[counter.ordinal()]) {
      quietUntil[counter.ordinal()] = clock.now() + QUIET_NANOS;
      LOG.warn(
          "{} ({}: {} so far)", Words.printable(message.get()), Words.of(counter), get(counter));
    }
  }
}
