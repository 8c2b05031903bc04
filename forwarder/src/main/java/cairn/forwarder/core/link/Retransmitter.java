package cairn.forwarder.core.link;

import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The sending half of NDNLPv2 reliability: keeps fragments until they are acknowledged, and finds
 * those that were lost.
 *
 * <p>A fragment is lost when a later one has been acknowledged and its own Ack is overdue. When no
 * Acks come at all, only the oldest is sent again, and its Ack then shows what became of the rest.
 * So a queue that makes the link slow is never doubled by needless copies.
 */
final class Retransmitter {
  static final int MAX_RETRANSMISSIONS = 5;
  static final long MAX_BACKOFF_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** Roughly what the objects around a kept fragment weigh. */
  private static final int OVERHEAD_BYTES = 160;

  private static final long NOT_IN_FLIGHT = -1;

  /** Puts a fragment on the link under a TxSequence. */
  interface Link {
    void transmit(Fragment fragment, long txSequence, boolean isRepeat);

    boolean isFull();
  }

  private static final class Kept {
    final Fragment fragment;
    long txSequence;
    int retransmissions;
    boolean isSettled;

    Kept(Fragment fragment) {
      this.fragment = fragment;
    }
  }

  private record Transmission(Kept kept, long sentAt) {}

  private final Link link;
  private final Scheduler clock;
  private final Counters counters;
  private final FaceCounters own;
  private final QueueBudget.Share memory;
  private final RoundTrip roundTrip = new RoundTrip();
  private final Alarm alarm;
  private final ArrayDeque<Kept> lost = new ArrayDeque<>();

  /** Those from {@code first} up to {@code next}, by the low bits of their TxSequence. */
  private @Nullable Transmission[] window = new Transmission[16];

  private long first;
  private long next;
  private long highestAcked;
  private long lastProgress;
  private int timeouts;

  Retransmitter(Link link, LinkContext context, FaceCounters own, long firstTxSequence) {
    this.link = link;
    this.clock = context.scheduler;
    this.counters = context.counters;
    this.own = own;
    this.memory = context.budget.newShare();
    this.alarm = new Alarm(clock, this::check);
    first = firstTxSequence;
    next = first;
    highestAcked = first - 1;
  }

  /** False, with nothing sent, if there is no memory to keep the fragment in. */
  boolean send(Fragment fragment) {
    if (timeouts > MAX_RETRANSMISSIONS) {
      // The peer is away or does not acknowledge: it gets each frame once, until an Ack comes.
      link.transmit(fragment, next++, false);
      first = next;
      return true;
    }
    if (!memory.admits(costOf(fragment))) {
      return false;
    }
    memory.add(costOf(fragment));
    transmit(new Kept(fragment));
    return true;
  }

  void acknowledge(long txSequence) {
    if (txSequence >= next) {
      return;
    }
    timeouts = 0;
    lastProgress = clock.now();
    if (txSequence < first) {
      roundTrip.onLateAck();
      return;
    }
    Transmission sent = window[slotOf(txSequence)];
    if (sent != null) {
      window[slotOf(txSequence)] = null;
      roundTrip.add(clock.now() - sent.sentAt());
      highestAcked = Math.max(highestAcked, txSequence);
      settle(sent.kept());
    }
  }

  /** Sends again what is lost by now, as far as the link has room, and sets the alarm. */
  void check() {
    long lossDelay = roundTrip.lossDelay();
    for (; first <= highestAcked; window[slotOf(first++)] = null) {
      Transmission sent = window[slotOf(first)];
      if (sent != null && isAwaited(sent, first)) {
        if (clock.now() < sent.sentAt() + lossDelay) {
          alarm.ringBy(sent.sentAt() + lossDelay);
          break;
        }
        repair(sent.kept());
      }
    }
    if (memory.bytes() > 0 && clock.now() >= lastProgress + timeout()) {
      onTimeout();
    }
    while (!lost.isEmpty() && !link.isFull()) {
      Kept kept = lost.remove();
      if (!kept.isSettled) {
        own.retransmissions++;
        counters.count(Counter.LINK_RETRANSMISSIONS);
        transmit(kept);
      }
    }
    if (memory.bytes() > 0) {
      alarm.ringBy(lastProgress + timeout());
    }
  }

  /** Forgets all that is kept. */
  void close() {
    drain(this::settle);
    alarm.cancel();
  }

  private void transmit(Kept kept) {
    if (next - first == window.length) {
      @Nullable Transmission[] half = window;
      window = Arrays.copyOf(half, 2 * half.length);
      System.arraycopy(half, 0, window, half.length, half.length);
      for (long unused = next; unused < first + window.length; unused++) {
        window[slotOf(unused)] = null;
      }
    }
    if (memory.bytes() == costOf(kept.fragment)) {
      lastProgress = clock.now();
      alarm.ringBy(lastProgress + timeout());
    }
    kept.txSequence = next++;
    window[slotOf(kept.txSequence)] = new Transmission(kept, clock.now());
    link.transmit(kept.fragment, kept.txSequence, kept.retransmissions > 0);
  }

  private void onTimeout() {
    lastProgress = clock.now();
    if (++timeouts > MAX_RETRANSMISSIONS) {
      drain(this::giveUp);
      return;
    }
    for (long txSequence = first; txSequence < next; txSequence++) {
      Transmission sent = window[slotOf(txSequence)];
      if (sent != null && isAwaited(sent, txSequence)) {
        repair(sent.kept());
        return;
      }
    }
  }

  /** The old transmission stays in the window, as a late Ack of it still tells the round trip. */
  private void repair(Kept kept) {
    if (kept.retransmissions++ == MAX_RETRANSMISSIONS) {
      giveUp(kept);
    } else {
      kept.txSequence = NOT_IN_FLIGHT;
      lost.add(kept);
    }
  }

  private void drain(Consumer<Kept> end) {
    for (; first < next; window[slotOf(first++)] = null) {
      Transmission sent = window[slotOf(first)];
      if (sent != null) {
        end.accept(sent.kept());
      }
    }
    lost.forEach(end);
    lost.clear();
  }

  private void giveUp(Kept kept) {
    if (!kept.isSettled) {
      own.losses++;
      counters.count(Counter.LINK_LOSSES);
      settle(kept);
    }
  }

  private void settle(Kept kept) {
    if (!kept.isSettled) {
      kept.isSettled = true;
      memory.add(-costOf(kept.fragment));
    }
  }

  private long timeout() {
    long timeout = roundTrip.timeout();
    return Math.max(timeout, Math.min(timeout << timeouts, MAX_BACKOFF_NANOS));
  }

  private int slotOf(long txSequence) {
    return (int) txSequence & (window.length - 1);
  }

  private static boolean isAwaited(Transmission sent, long txSequence) {
    return !sent.kept().isSettled && sent.kept().txSequence == txSequence;
  }

  private static int costOf(Fragment fragment) {
    return fragment.length() + OVERHEAD_BYTES;
  }
}
