package cairn.tools.apps;

import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.tools.apps.endpoints.Answer;
import cairn.tools.apps.endpoints.Session;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;

/** Sends the probes of {@code cairn ping}, and prints what becomes of each. */
final class Pinger {
  private final Session session;
  private final Name prefix;
  private final Duration interval;
  private final Duration timeout;
  private final PrintWriter out;
  private final CompletableFuture<Boolean> done = new CompletableFuture<>();
  private final DoubleSummaryStatistics rtts = new DoubleSummaryStatistics();
  // The numbers start at random, so that no store holds an answer from an earlier run.
  private final long firstNumber = new SplittableRandom().nextLong(1L << 62);
  private long count;
  private long sent;
  private long nacked;
  private long timedOut;

  Pinger(Session session, Name prefix, Duration interval, Duration timeout, PrintWriter out) {
    this.session = session;
    this.prefix = prefix;
    this.interval = interval;
    this.timeout = timeout;
    this.out = out;
  }

  /** Sends that many probes; the result tells whether any was answered. */
  synchronized CompletableFuture<Boolean> start(long probes) {
    count = probes;
    probe();
    return done;
  }

  private synchronized void probe() {
    Name name = prefix.append(Long.toString(firstNumber + sent));
    long number = ++sent;
    long sentAt = session.clock().now();
    InterestBuilder interest =
        new InterestBuilder(name).mustBeFresh(true).lifetimeMillis(timeout.toMillis());
    session.express(interest, timeout.toNanos(), answer -> report(number, sentAt, answer));
    if (sent < count) {
      session.clock().schedule(interval.toNanos(), this::probe);
    }
  }

  private synchronized void report(long number, long sentAt, Answer answer) {
    double millis = (double) (session.clock().now() - sentAt) / 1e6;
    Name from = prefix.prefix(prefix.size() - 1);
    if (!(answer instanceof Answer.Missed missed)) {
      rtts.accept(millis);
      out.printf(Locale.ROOT, "content from %s: seq=%d time=%.3f ms%n", from, number, millis);
    } else if (missed.nacked()) {
      nacked++;
      out.printf("nack from %s: seq=%d %s%n", from, number, missed.reason());
    } else {
      timedOut++;
      out.printf("timeout from %s: seq=%d%n", from, number);
    }
    if (rtts.getCount() + nacked + timedOut == count) {
      done.complete(rtts.getCount() > 0);
    }
  }

  /** Prints the totals. On Ctrl-C, another thread calls this. */
  synchronized void printSummary() {
    out.printf(
        "%d sent, %d answered, %d nacked, %d timed out%n", sent, rtts.getCount(), nacked, timedOut);
    if (rtts.getCount() > 0) {
      out.printf(
          Locale.ROOT,
          "rtt min/mean/max = %.3f/%.3f/%.3f ms%n",
          rtts.getMin(),
          rtts.getAverage(),
          rtts.getMax());
    }
  }
}
