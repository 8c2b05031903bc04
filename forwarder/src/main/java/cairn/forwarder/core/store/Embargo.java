package cairn.forwarder.core.store;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.PrefixMap;
import cairn.forwarder.util.time.Scheduler;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What the Content Store must not serve or take for the moment, because of a purge. A prefix is
 * <em>hidden</em> while it is being erased. A whole tier is <em>held</em> while the router finds
 * out which purges it has missed, and lookups in that tier wait.
 */
public final class Embargo {
  /** The most lookups that wait for a hold to end. Further ones are misses. */
  private static final int MAX_WAITING = 8192;

  private final Scheduler clock;
  private final PrefixMap<Boolean> hidden = new PrefixMap<>();

  /** How many reasons there are to store nothing under each prefix. */
  private final PrefixMap<Integer> refused = new PrefixMap<>();

  private final Map<Runnable, Scheduler.Scheduled> waiting = new LinkedHashMap<>();
  private long erasures;
  private long memoryLeaseEnd = Long.MAX_VALUE;
  private boolean holdsDisk;

  Embargo(Scheduler clock) {
    this.clock = clock;
  }

  /** Stops serving and storing the names under a prefix, until {@link #reveal}. */
  public void hide(Name prefix) {
    hidden.put(prefix, true);
    erasures++;
  }

  public void reveal(Name prefix) {
    hidden.remove(prefix);
  }

  public boolean hides(Name name) {
    return hidden.size() > 0 && hidden.longestMatch(name) != null;
  }

  /** Stops storing the names under a prefix, until as many calls of {@link #allow}. */
  public void refuse(Name prefix) {
    refused.put(prefix, Objects.requireNonNullElse(refused.get(prefix), 0) + 1);
  }

  public void allow(Name prefix) {
    int left = requireNonNull(refused.get(prefix)) - 1;
    if (left == 0) {
      refused.remove(prefix);
    } else {
      refused.put(prefix, left);
    }
  }

  public boolean refuses(Name name) {
    return hides(name) || (refused.size() > 0 && refused.longestMatch(name) != null);
  }

  /** Counts the calls of {@link #hide}, so that Data which waits to be stored can notice one. */
  public long erasures() {
    return erasures;
  }

  /**
   * Lets the store serve until that time, and says whether the disk is held even so. The time is a
   * lease, so that a router whose process was suspended is held from the moment that it wakes.
   */
  public void serveUntil(long time, boolean isDiskHeld) {
    memoryLeaseEnd = time;
    holdsDisk = isDiskHeld;
    if (!holdsDisk()) {
      for (Runnable lookup : List.copyOf(waiting.keySet())) {
        requireNonNull(waiting.remove(lookup)).cancel();
        lookup.run();
      }
    }
  }

  public boolean holdsMemory() {
    return memoryLeaseEnd != Long.MAX_VALUE && clock.now() >= memoryLeaseEnd;
  }

  public boolean holdsDisk() {
    return holdsDisk || holdsMemory();
  }

  /** Runs the lookup when the hold ends, or at the timeout. */
  void await(long timeoutNanos, Runnable lookup) {
    if (waiting.size() == MAX_WAITING) {
      lookup.run();
      return;
    }
    waiting.put(
        lookup,
        clock.schedule(
            timeoutNanos,
            () -> {
              waiting.remove(lookup);
              lookup.run();
            }));
  }
}
