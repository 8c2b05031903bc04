package cairn.forwarder.domain.service;

import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Makes the store agree with the {@link PinTable}: when the router starts, and then once a minute.
 * It pins the packets that are there, and fetches those that are not. So a pin outlives a restart,
 * a lost disk, and a store that was too small for a while.
 */
final class PinRepair {
  private static final long INTERVAL_NANOS = TimeUnit.MINUTES.toNanos(1);

  /** The first retry comes soon, because a router that has just started has no routes yet. */
  private static final long FIRST_RETRY_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Scheduler clock;
  private final ContentStore store;
  private final PinTable pins;
  private final WarmClient client;
  private final Alarm alarm;
  private final SlicedTask checking;
  private final Deque<Pin> unchecked = new ArrayDeque<>();
  private final Deque<Pin> incomplete = new ArrayDeque<>();
  private @Nullable ObjectFetch fetch;
  private long checked;
  private long retryNanos = FIRST_RETRY_NANOS;
  private boolean hasFailed;

  PinRepair(Scheduler clock, ContentStore store, PinTable pins, WarmClient client) {
    this.clock = clock;
    this.store = store;
    this.pins = pins;
    this.client = client;
    this.alarm = new Alarm(clock, () -> store.whenLoaded(this::startPass));
    this.checking = new SlicedTask(clock, this::checkOne);
  }

  void runSoon() {
    alarm.ringBy(clock.now());
  }

  /** Makes sure of a pass within the usual interval. */
  void runLater() {
    alarm.ringBy(clock.now() + INTERVAL_NANOS);
  }

  void close() {
    alarm.cancel();
  }

  /** Stops fetching an object that is no longer pinned, so that a purge is not undone. */
  void onUnpinned() {
    if (fetch != null && pins.get(fetch.object().base()) == null) {
      fetch.cancel();
      fetchNext();
    }
  }

  private void startPass() {
    if (unchecked.isEmpty() && fetch == null) {
      hasFailed = false;
      unchecked.addAll(pins.all());
      checking.run();
    }
  }

  private boolean checkOne() {
    Pin pin = unchecked.peek();
    if (pin == null) {
      return false;
    }
    if (checked < pin.packets() && pin.equals(pins.get(pin.base()))) {
      if (!store.keep(pin.nameOf(checked++), true) && !pin.equals(incomplete.peekLast())) {
        incomplete.add(pin);
      }
    } else {
      unchecked.remove();
      checked = 0;
      if (unchecked.isEmpty()) {
        fetchNext();
      }
    }
    return true;
  }

  private void fetchNext() {
    Pin pin = incomplete.poll();
    while (pin != null && !pin.equals(pins.get(pin.base()))) {
      pin = incomplete.poll();
    }
    if (pin == null) {
      fetch = null;
      alarm.ringBy(clock.now() + (hasFailed ? retryNanos : INTERVAL_NANOS));
      retryNanos = hasFailed ? Math.min(2 * retryNanos, INTERVAL_NANOS) : FIRST_RETRY_NANOS;
      return;
    }
    fetch =
        new ObjectFetch(
            client, new Pacer(clock, CacheService.DEFAULT_RATE), pin, ObjectFetch.Mode.REPAIR);
    fetch.start(
        failure -> {
          hasFailed |= !failure.isEmpty();
          fetchNext();
        });
  }
}
