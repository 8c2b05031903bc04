package cairn.forwarder.forwarding;

import cairn.forwarder.packet.Name;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A bounded table of what a forwarding strategy knows about each prefix, like NFD's Measurements
 * table. An entry expires one lifetime after it was last {@linkplain #renew renewed}. With more
 * than {@value #MAX_PREFIXES} entries, the oldest is removed sooner.
 */
public final class Measurements<T> {
  public static final int MAX_PREFIXES = 16_384;

  private record Entry<T>(T value, long renewedAt) {}

  private final Map<Name, Entry<T>> oldestFirst = new LinkedHashMap<>();
  private final LongSupplier clock;
  private final long lifetimeNanos;
  private final Supplier<T> blank;

  /**
   * Makes a table whose new entries come from {@code blank}, as in {@code new
   * Measurements<>(context::now, Duration.ofMinutes(1), Delays::new)}.
   */
  public Measurements(LongSupplier clock, Duration lifetime, Supplier<T> blank) {
    this.clock = clock;
    this.lifetimeNanos = lifetime.toNanos();
    this.blank = blank;
  }

  /** Returns the prefix's entry, which is made if there is none, and restarts its lifetime. */
  public T renew(Name prefix) {
    Entry<T> old = oldestFirst.remove(prefix);
    T value = old == null || hasLapsed(old) ? blank.get() : old.value();
    Iterator<Entry<T>> entries = oldestFirst.values().iterator();
    while (entries.hasNext() && (hasLapsed(entries.next()) || oldestFirst.size() >= MAX_PREFIXES)) {
      entries.remove();
    }
    oldestFirst.put(prefix, new Entry<>(value, clock.getAsLong()));
    return value;
  }

  /** The entry with the longest prefix of the name, or null if there is none. */
  public @Nullable T longestMatch(Name name) {
    for (int length = name.size(); length >= 0; length--) {
      Entry<T> entry = oldestFirst.get(name.prefix(length));
      if (entry != null && !hasLapsed(entry)) {
        return entry.value();
      }
    }
    return null;
  }

  private boolean hasLapsed(Entry<T> entry) {
    return clock.getAsLong() - entry.renewedAt() >= lifetimeNanos;
  }
}
