package cairn.tools.apps;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.input.FailureException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import net.named_data.jndn.Name;
import net.named_data.jndn.util.Blob;

/** Fetches the rest of an object, given any one of its packets, and hands it over in order. */
final class Download {
  /** Bounds the memory for segments that wait for an earlier one: 72 MB at most. */
  private static final int MAX_AHEAD = 8192;

  private static final long UNKNOWN = Long.MAX_VALUE;
  private static final long PAUSE_AFTER_REFUSAL = TimeUnit.MILLISECONDS.toNanos(200);

  /** Takes the content in order, with the share that is done, or 0 while that is unknown. */
  interface Sink {
    void write(Blob content, double share);
  }

  record Summary(Name name, long segments, long repeats) {}

  /** A segment that is wanted, and how long it has been waited for in vain. */
  private record Want(long number, long waited) {}

  private final Session session;
  private final Segments names;
  private final CongestionWindow window;
  private final long patience;
  private final Verifier verifier;
  private final Sink sink;
  private final CompletableFuture<Summary> done = new CompletableFuture<>();
  private final Map<Long, Blob> early = new HashMap<>();
  private final Queue<Want> lost = new PriorityQueue<>(Comparator.comparingLong(Want::number));
  private long last = UNKNOWN;
  private long nextToAsk;
  private long nextToWrite;
  private int waiting;
  private long repeats;

  Download(
      Session session,
      Segments names,
      int maxWindow,
      Duration timeout,
      Verifier verifier,
      Sink sink) {
    this.session = session;
    this.names = names;
    this.window = new CongestionWindow(maxWindow);
    this.patience = timeout.toNanos();
    this.verifier = verifier;
    this.sink = sink;
  }

  CompletableFuture<Summary> start(Answer.Received first) {
    long number = Segments.numberOf(first.data().getName().get(-1));
    accept(number, first);
    fillWindow();
    return done;
  }

  private void fillWindow() {
    while (waiting < window.size() && !done.isDone()) {
      if (!lost.isEmpty()) {
        Want want = lost.remove();
        if (want.number <= last) {
          repeats++;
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
    long sentAt = session.now();
    long wait = Math.min(window.timeoutNanos(), patience);
    waiting++;
    session.express(
        Packets.interest(names.name(want.number), false, false),
        wait,
        answer -> {
          if (answer instanceof Answer.Missed missed) {
            window.shrink(sentAt, session.now(), !missed.nacked());
            long pause = missed.nacked() ? PAUSE_AFTER_REFUSAL : 0;
            retry(want, missed.reason(), pause, missed.nacked() ? pause : wait);
          } else {
            onData(want, (Answer.Received) answer, sentAt);
          }
        });
  }

  private void onData(Want want, Answer.Received packet, long sentAt) {
    Optional<String> fault = verifier.faultOf(packet);
    if (fault.isPresent()) {
      retry(want, fault.get(), PAUSE_AFTER_REFUSAL, patience / 4 + 1);
      return;
    }
    if (want.waited == 0) {
      window.measure(session.now() - sentAt);
    }
    if (packet.congested()) {
      window.shrink(sentAt, session.now(), false);
    } else {
      window.grow();
    }
    waiting--;
    accept(want.number, packet);
    fillWindow();
  }

  private void retry(Want want, String reason, long pause, long cost) {
    long waited = want.waited + cost;
    // Only the first gap can end the fetch: a later segment may lie past an end not yet known.
    if (waited >= patience && want.number == nextToWrite && !done.isDone()) {
      throw new FailureException(
          String.format(
              "cannot fetch %s: %s; check that its producer still runs, or raise --timeout",
              Packets.toUri(names.name(want.number)), reason));
    }
    session.after(
        pause,
        () -> {
          waiting--;
          lost.add(new Want(want.number, waited));
          fillWindow();
        });
  }

  private void accept(long number, Answer.Received packet) {
    long named = Segments.numberOf(packet.data().getMetaInfo().getFinalBlockId());
    if (last == UNKNOWN && named >= number) {
      last = named;
    }
    early.put(number, packet.data().getContent());
    while (nextToWrite <= last && early.containsKey(nextToWrite)) {
      Blob content = requireNonNull(early.remove(nextToWrite++));
      sink.write(content, last == UNKNOWN ? 0 : (double) nextToWrite / (double) (last + 1));
    }
    if (nextToWrite > last) {
      done.complete(new Summary(names.base(), nextToWrite, repeats));
    }
  }
}
