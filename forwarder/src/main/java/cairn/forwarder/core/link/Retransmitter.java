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

  /** Roughly the heap that the objects around a kept fragment take. */
  private static final int OVERHEAD_BYTES = 160;

  private static final long NOT_IN_FLIGHT = -1;

  /** Puts a fragment on the link under a TxSequence. */
  interface Link {
    void transmit(Fragment fragment, long txSequence, boolean isRepeat);

    boolean isFull();
  }

  /** A fragment that is kept until it is done, which means acknowledged or given up. */
  private static final class SentFragment {
    final Fragment fragment;
    long txSequence;
    int retransmissions;
    boolean isDone;

    SentFragment(Fragment fragment) {
      this.fragment = fragment;
    }
  }

  private record Transmission(SentFragment unacked, long sentAt) {}

  private final Link link;
  private final Scheduler clock;
  private final Counters counters;
  private final FaceCounters faceCounters;
  private final QueueBudget.Share memory;
  private final RoundTrip roundTrip = new RoundTrip();
  private final Alarm alarm;
  private final ArrayDeque<SentFragment> lost = new ArrayDeque<>();

  /**
   * The sliding window, from TxSequence {@code first} up to {@code next}, indexed by the low bits.
   */
  private @Nullable Transmission[] window = new Transmission[16];

  private long first;
  private long next;
  private long highestAcked;
  private long lastProgress;
  private int timeouts;

  Retransmitter(Link link, LinkContext context, FaceCounters faceCounters, long firstTxSequence) {
    this.link = link;
    this.clock = context.scheduler;
    this.counters = context.counters;
    this.faceCounters = faceCounters;
    this.memory = context.budget.newShare();
    this.alarm = new Alarm(clock, this::check);
    first = firstTxSequence;
    next = first;
    highestAcked = first - 1;
  }

  /**
   * Sends and keeps a fragment. If there is no memory to keep it, sends nothing and returns false.
   */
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
    transmit(new SentFragment(fragment));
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
      release(sent.unacked());
    }
  }

  /**
   * Retransmits what counts as lost by now, as far as the link has room, and sets the next alarm.
   */
  void check() {
    long lossDelay = roundTrip.lossDelay();
    for (; first <= highestAcked; window[slotOf(first++)] = null) {
      Transmission sent = window[slotOf(first)];
      if (sent != null && isAwaited(sent, first)) {
        if (clock.now() < sent.sentAt() + lossDelay) {
          alarm.ringBy(sent.sentAt() + lossDelay);
          break;
        }
        markLost(sent.unacked());
      }
    }
    if (memory.bytes() > 0 && clock.now() >= lastProgress + timeout()) {
      onTimeout();
    }
    while (!lost.isEmpty() && !link.isFull()) {
      SentFragment unacked = lost.remove();
      if (!unacked.isDone) {
        faceCounters.retransmissions++;
        counters.count(Counter.LINK_RETRANSMISSIONS);
        transmit(unacked);
      }
    }
    if (memory.bytes() > 0) {
      alarm.ringBy(lastProgress + timeout());
    }
  }

  /** Discards all the fragments that it keeps. */
  void close() {
    drain(this::release);
    alarm.cancel();
  }

  private void transmit(SentFragment unacked) {
    if (next - first == window.length) {
      @Nullable Transmission[] half = window;
      window = Arrays.copyOf(half, 2 * half.length);
      System.arraycopy(half, 0, window, half.length, half.length);
      for (long unused = next; unused < first + window.length; unused++) {
        window[slotOf(unused)] = null;
      }
    }
    if (memory.bytes() == costOf(unacked.fragment)) {
      lastProgress = clock.now();
      alarm.ringBy(lastProgress + timeout());
    }
    unacked.txSequence = next++;
    window[slotOf(unacked.txSequence)] = new Transmission(unacked, clock.now());
    link.transmit(unacked.fragment, unacked.txSequence, unacked.retransmissions > 0);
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
        markLost(sent.unacked());
        return;
      }
    }
  }

  /**
   * Queues a retransmission. The old one stays in the window, as its late Ack still times the link.
   */
  private void markLost(SentFragment unacked) {
    if (unacked.retransmissions++ == MAX_RETRANSMISSIONS) {
      giveUp(unacked);
    } else {
      unacked.txSequence = NOT_IN_FLIGHT;
      lost.add(unacked);
    }
  }

  private void drain(Consumer<SentFragment> end) {
    for (; first < next; window[slotOf(first++)] = null) {
      Transmission sent = window[slotOf(first)];
      if (sent != null) {
        end.accept(sent.unacked());
      }
    }
    lost.forEach(end);
    lost.clear();
  }

  private void giveUp(SentFragment unacked) {
    if (!unacked.isDone) {
      faceCounters.losses++;
      counters.count(Counter.LINK_LOSSES);
      release(unacked);
    }
  }

  private void release(SentFragment unacked) {
    if (!unacked.isDone) {
      unacked.isDone = true;
      memory.add(-costOf(unacked.fragment));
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
    return !sent.unacked().isDone && sent.unacked().txSequence == txSequence;
  }

  private static int costOf(Fragment fragment) {
    return fragment.length() + OVERHEAD_BYTES;
  }
}
