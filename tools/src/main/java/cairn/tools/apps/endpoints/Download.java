package cairn.tools.apps.endpoints;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.Scheduler;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Fetches an object's segments and hands them over in order. A {@link CongestionWindow} decides how
 * many Interests are in flight. A segment that is lost, Nacked or faulty is asked for again.
 */
public final class Download {
  public static final int DEFAULT_WINDOW = 256;
  public static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(15);

  /**
   * Interests run at most this far ahead of the first missing segment, which bounds memory at 72
   * MB.
   */
  private static final int MAX_AHEAD = 8192;

  private static final long UNKNOWN = Long.MAX_VALUE;
  private static final long PAUSE_AFTER_REFUSAL = TimeUnit.MILLISECONDS.toNanos(200);

  /** Follows a download. It ends with one call of {@link #onDone} or {@link #onFailure}. */
  public interface Listener {
    /** Returns what is wrong with a packet, if anything. A faulty segment is asked for again. */
    Optional<String> faultOf(Data data);

    default void onInterest(boolean isRetransmission) {}

    /** Sends the Interest for a segment. */
    default void express(Session session, Name segment, long waitNanos, Consumer<Answer> then) {
      session.express(
          segment,
          false,
          session.newNonce(),
          false,
          Interest.DEFAULT_LIFETIME_MILLIS,
          waitNanos,
          then);
    }

    /** Is called for each good segment as it arrives, in any order. */
    default void onArrival(Data segment) {}

    /**
     * Is called for each segment in order, with the share that is done, or 0 while that is unknown.
     */
    default void onSegment(Data segment, double share) {}

    void onDone();

    void onFailure(Name segment, String reason);
  }

  /** An attempt to get a segment, with the part of the timeout that earlier attempts have used. */
  private record Attempt(long number, long waited) {}

  private final Session session;
  private final Scheduler clock;
  private final Segments names;
  private final CongestionWindow window;
  private final long timeoutNanos;
  private final Listener listener;
  private final Map<Long, Data> outOfOrder = new HashMap<>();
  private final Queue<Attempt> toRetransmit =
      new PriorityQueue<>(Comparator.comparingLong(Attempt::number));
  private long lastSegment = UNKNOWN;
  private long nextToAsk;
  private long nextToWrite;
  private int inFlight;
  private boolean hasFirstSegment;
  private boolean ended;

  /** The download fails once it has spent {@code timeout} on one segment. */
  public Download(
      Session session, Segments names, int maxWindow, Duration timeout, Listener listener) {
    this.session = session;
    this.clock = session.clock();
    this.names = names;
    this.window = new CongestionWindow(maxWindow);
    this.timeoutNanos = timeout.toNanos();
    this.listener = listener;
  }

  /** Asks for the first segment alone, which tells whether there are more. */
  public void start() {
    fillWindow();
  }

  /** Fetches the rest, given any one segment. */
  public void start(Data segment) {
    accept(segment.name().segment(), segment);
    fillWindow();
  }

  private void fillWindow() {
    while (inFlight < (hasFirstSegment ? window.size() : 1) && !ended) {
      if (!toRetransmit.isEmpty()) {
        Attempt attempt = toRetransmit.remove();
        if (attempt.number <= lastSegment) {
          ask(attempt);
        }
      } else if (nextToAsk <= lastSegment && nextToAsk < nextToWrite + MAX_AHEAD) {
        long number = nextToAsk++;
        if (number >= nextToWrite && !outOfOrder.containsKey(number)) {
          ask(new Attempt(number, 0));
        }
      } else {
        return;
      }
    }
  }

  private void ask(Attempt attempt) {
    long sentAt = clock.now();
    long wait = Math.min(window.timeoutNanos(), timeoutNanos);
    inFlight++;
    listener.onInterest(attempt.waited > 0);
    listener.express(
        session,
        names.name(attempt.number),
        wait,
        answer -> {
          if (ended) {
            return;
          }
          if (answer instanceof Answer.Missed missed) {

            window.shrink(sentAt, clock.now(), !missed.nacked());
            long pause = missed.nacked() ? PAUSE_AFTER_REFUSAL : 0;
            retry(attempt, missed.reason(), pause, missed.nacked() ? pause : wait);
          } else {
            onData(attempt, (Answer.Received) answer, sentAt);
          }
        });
  }

  private void onData(Attempt attempt, Answer.Received packet, long sentAt) {
    Optional<String> fault = listener.faultOf(packet.data());
    if (fault.isPresent()) {
      retry(attempt, fault.get(), PAUSE_AFTER_REFUSAL, timeoutNanos / 4 + 1);
      return;
    }
    if (attempt.waited == 0) {
      window.measure(clock.now() - sentAt);
    }
    if (packet.congested()) {
      window.shrink(sentAt, clock.now(), false);
    } else if (hasFirstSegment) {
      window.grow();
    }
    inFlight--;
    listener.onArrival(packet.data());
    accept(attempt.number, packet.data());
    fillWindow();
  }

  private void retry(Attempt attempt, String reason, long pause, long timeUsed) {
    long waited = attempt.waited + timeUsed;
    // Only the first missing segment can fail the download. A later one may lie past the end, if
    // that is not known yet.
    if (waited >= timeoutNanos && attempt.number == nextToWrite) {
      ended = true;
      listener.onFailure(names.name(attempt.number), reason);
      return;
    }
    Runnable again =
        () -> {
          inFlight--;
          toRetransmit.add(new Attempt(attempt.number, waited));
          fillWindow();
        };
    clock.schedule(pause, again);
  }

  private void accept(long number, Data segment) {
    hasFirstSegment = true;
    if (lastSegment == UNKNOWN) {
      long named = segment.lastSegment();
      lastSegment = named >= number ? named : UNKNOWN;
    }
    outOfOrder.put(number, segment);
    while (nextToWrite <= lastSegment && outOfOrder.containsKey(nextToWrite)) {
      Data next = requireNonNull(outOfOrder.remove(nextToWrite++));
      listener.onSegment(
          next, lastSegment == UNKNOWN ? 0 : (double) nextToWrite / (double) (lastSegment + 1));
    }
    if (nextToWrite > lastSegment) {
      ended = true;
      listener.onDone();
    }
  }
}
