package cairn.forwarder.domain.service;

import cairn.forwarder.core.pipeline.ForwarderContext;
import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.core.store.disk.DiskTier;
import cairn.forwarder.core.table.Pit;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.Scheduler;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Erases prefixes from this router's store. A prefix is hidden at once, and stays hidden until it
 * is gone from both tiers and the disk has recorded that. If the disk fails, it keeps trying.
 */
final class Eraser {
  private static final int PACKETS_A_SLICE = 4096;
  private static final long SLICE_GAP_NANOS = TimeUnit.MILLISECONDS.toNanos(1);
  private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** A second answer to a retransmitted Interest is expected within this time. */
  private static final long DUPLICATE_NANOS = TimeUnit.SECONDS.toNanos(4);

  /** If this many prefixes wait, which takes a failed disk, the whole store is erased instead. */
  private static final int MAX_WAITING = 2 * PurgeLog.MAX_PURGES;

  private final Scheduler clock;
  private final ContentStore store;
  private final Pit pit;
  private final Runnable onChange;

  /** The hidden prefixes, and those of them that the current pass has still to erase. */
  private final Set<Name> hidden = new LinkedHashSet<>();

  private final Deque<Name> unerased = new ArrayDeque<>();

  /** How many packets were erased under each prefix, until a command takes the count. */
  private final Map<Name, Long> counts = new LinkedHashMap<>();

  private boolean isRunning;
  private boolean isFailing;

  /** {@code onChange} runs whenever {@link #pending} has changed. */
  Eraser(ForwarderContext context, Runnable onChange) {
    this.clock = context.clock();
    this.store = context.store();
    this.pit = context.pit();
    this.onChange = onChange;
  }

  void erase(List<Name> prefixes) {
    if (prefixes.isEmpty()) {
      return;
    }
    for (Name prefix : hidden.size() < MAX_WAITING ? prefixes : List.of(Name.ROOT)) {
      hidden.add(prefix);
      store.embargo().hide(prefix);
    }
    forbidStoringAnswers(prefixes);
    if (!isRunning) {
      isRunning = true;
      // The pass is a task of its own, so that it covers a disk that is opened in this one.
      clock.execute(this::startPass);
    }
    onChange.run();
  }

  /** The Data for an Interest that was sent before the purge is delivered, but not stored. */
  private void forbidStoringAnswers(List<Name> prefixes) {
    List<Name> sentTwice = new ArrayList<>();
    for (PitEntry entry : pit.entries()) {
      Name name = entry.interest().name().withoutDigest();
      boolean isUnder = store.embargo().hides(name);
      if (isUnder
          || (entry.interest().canBePrefix() && prefixes.stream().anyMatch(name::isPrefixOf))) {
        entry.forbidStoring();
      }
      if (isUnder && entry.wasResent()) {
        sentTwice.add(name);
      }
    }
    sentTwice.forEach(store.embargo()::refuse);
    clock.schedule(DUPLICATE_NANOS, () -> sentTwice.forEach(store.embargo()::allow));
  }

  private void startPass() {
    store.whenLoaded(
        () -> {
          List<Name> pass = List.copyOf(hidden);
          unerased.addAll(pass);
          eraseSlice(pass, store.disk());
        });
  }

  private void eraseSlice(List<Name> pass, Optional<DiskTier> disk) {
    for (int budget = PACKETS_A_SLICE; budget > 0 && !unerased.isEmpty(); budget -= 16) {
      Name prefix = unerased.element();
      int erased = store.erase(prefix, budget);
      count(prefix, erased);
      if (erased < budget) {
        unerased.remove();
      }
      budget -= erased;
    }
    if (unerased.isEmpty()) {
      // A reload may have changed the disk during the pass, which must then be repeated.
      store.forceErasures(
          isDurable -> endPass(disk.equals(store.disk()) ? pass : List.of(), isDurable));
    } else {
      clock.schedule(SLICE_GAP_NANOS, () -> eraseSlice(pass, disk));
    }
  }

  private void count(Name prefix, long erased) {
    if (erased > 0) {
      counts.merge(prefix, erased, Long::sum);
    }
    if (counts.size() > PurgeLog.MAX_PURGES) {
      counts.remove(counts.keySet().iterator().next());
    }
  }

  private void endPass(List<Name> pass, boolean isDurable) {
    isFailing = !isDurable;
    if (isDurable) {
      // A disk that could not be read at first may have come back with more packets.
      for (Name prefix : pass) {
        if (!store.holdsUnder(prefix)) {
          hidden.remove(prefix);
          store.embargo().reveal(prefix);
        }
      }
      onChange.run();
    }
    isRunning = !hidden.isEmpty();
    if (isRunning) {
      clock.schedule(isFailing ? RETRY_NANOS : SLICE_GAP_NANOS, this::startPass);
    }
  }

  /** The prefixes whose erasure a crash could still undo. */
  List<Name> pending() {
    return List.copyOf(hidden);
  }

  boolean isErasing(Name prefix) {
    return store.embargo().hides(prefix);
  }

  boolean isFailing() {
    return isFailing;
  }

  /** Returns how many packets were erased under the prefix since the last call. */
  long takeCount(Name prefix) {
    return Objects.requireNonNullElse(counts.remove(prefix), 0L);
  }
}
