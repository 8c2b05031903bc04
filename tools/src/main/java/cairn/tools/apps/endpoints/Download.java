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

/** Fetches an object's segments, as fast as the network allows, and hands them over in order. */
public final class Download {
  public static final int DEFAULT_WINDOW = 256;
  public static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(15);

  /** Bounds the memory for segments that wait for an earlier one: 72 MB at most. */
  private static final int MAX_AHEAD = 8192;

  private static final long UNKNOWN = Long.MAX_VALUE;
  private static final long PAUSE_AFTER_REFUSAL = TimeUnit.MILLISECONDS.toNanos(200);

  /** Follows a download. It ends with one call of {@link #onDone} or {@link #onFailure}. */
  public interface Listener {
    /** What is wrong with a packet, if anything; a faulty one is asked for again. */
    Optional<String> faultOf(Data data);

    default void onInterest(boolean isRepeat) {}

    /** Sends the Interest for a segment. */
    default void express(Session session, Name segment, long waitNanos, Consumer<Answer> then) {
      session.express(
          segment, session.newNonce(), false, Interest.DEFAULT_LIFETIME_MILLIS, waitNanos, then);
    }

    /** A good segment has arrived, in any order. */
    default void onArrival(Data segment) {}

    /** The next segment in order, with the share that is done, or 0 while that is unknown. */
    default void onSegment(Data segment, double share) {}

    void onDone();

    void onFailure(Name segment, String reason);
  }

  /** A segment that is wanted, and how long it has been waited for in vain. */
  private record Want(long number, long waited) {}

  private final Session session;
  private final Scheduler clock;
  private final Segments names;
  private final CongestionWindow window;
  private final long patience;
  private final Listener listener;
  private final Map<Long, Data> early = new HashMap<>();
  private final Queue<Want> lost = new PriorityQueue<>(Comparator.comparingLong(Want::number));
  private long last = UNKNOWN;
  private long nextToAsk;
  private long nextToWrite;
  private int waiting;
  private boolean hasAnswer;
  private boolean ended;

  /** It fails once it has tried for {@code timeout} to get one segment. */
  public Download(
      Session session, Segments names, int maxWindow, Duration timeout, Listener listener) {
    this.session = session;
    this.clock = session.clock();
    this.names = names;
    this.window = new CongestionWindow(maxWindow);
    this.patience = timeout.toNanos();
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
    while (waiting < (hasAnswer ? window.size() : 1) && !ended) {
      if (!lost.isEmpty()) {
        Want want = lost.remove();
        if (want.number <= last) {
          ask(want);
        }
      } else if (nextToAsk <= last && nextToAsk < nextToWrite + MAX_AHEAD) {
        long number = nextToAsk++;
        if (number >= nextToWrite && !early.containsKey(number)) {
          ask(new Want(number, 0));
        }
      } else {
        return;
      }
    }
  }

  private void ask(Want want) {
    long sentAt = clock.now();
    long wait = Math.min(window.timeoutNanos(), patience);
    waiting++;
    listener.onInterest(want.waited > 0);
    listener.express(
        session,
        names.name(want.number),
        wait,
        answer -> {
          if (ended) {
            return;
          }
          if (answer instanceof Answer.Missed missed) {

            window.shrink(sentAt, clock.now(), !missed.nacked());
            long pause = missed.nacked() ? PAUSE_AFTER_REFUSAL : 0;
            retry(want, missed.reason(), pause, missed.nacked() ? pause : wait);
          } else {
            onData(want, (Answer.Received) answer, sentAt);
          }
        });
  }

  private void onData(Want want, Answer.Received packet, long sentAt) {
    Optional<String> fault = listener.faultOf(packet.data());
    if (fault.isPresent()) {
      retry(want, fault.get(), PAUSE_AFTER_REFUSAL, patience / 4 + 1);
      return;
    }
    if (want.waited == 0) {
      window.measure(clock.now() - sentAt);
    }
    if (packet.congested()) {
      window.shrink(sentAt, clock.now(), false);
    } else if (hasAnswer) {
      window.grow();
    }
    waiting--;
    listener.onArrival(packet.data());
    accept(want.number, packet.data());
    fillWindow();
  }

  private void retry(Want want, String reason, long pause, long cost) {
    long waited = want.waited + cost;
    // Only the first gap can end the fetch: a later segment may lie past an end not yet known.
    if (waited >= patience && want.number == nextToWrite) {
      ended = true;
      listener.onFailure(names.name(want.number), reason);
      return;
    }
    Runnable again =
        () -> {
          waiting--;
          lost.add(new Want(want.number, waited));
          fillWindow();
        };
    clock.schedule(pause, again);
  }

  private void accept(long number, Data segment) {
    hasAnswer = true;
    if (last == UNKNOWN) {
      long named = segment.lastSegment();
      last = named >= number ? named : UNKNOWN;
    }
    early.put(number, segment);
    while (nextToWrite <= last && early.containsKey(nextToWrite)) {
      Data next = requireNonNull(early.remove(nextToWrite++));
      listener.onSegment(next, last == UNKNOWN ? 0 : (double) nextToWrite / (double) (last + 1));
    }
    if (nextToWrite > last) {
      ended = true;
      listener.onDone();
    }
  }
}
