package cairn.tools.operations.bench;

import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.input.Words;
import cairn.tools.operations.daemon.RouterOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.HdrHistogram.Histogram;
import org.apache.commons.math3.distribution.ZipfDistribution;
import org.apache.commons.math3.random.Well19937c;

/**
 * Sends one load through one target and times the exchanges. An exchange is an Interest and its
 * Data, and a turn is one timed run.
 */
final class Exchanger implements AutoCloseable {
  /** What one turn measured. */
  record Result(String load, long perSecond, double hitRatio, long p50Us, long p99Us, long lost) {}

  private static final int SLOTS = 1 << 18;
  private static final long LOST_AFTER_NANOS = Duration.ofMillis(250).toNanos();

  /**
   * A turn ends with this pause for the last Acks, or the router would retransmit during another
   * router's turn.
   */
  private static final long LINGER_NANOS = Duration.ofMillis(20).toNanos();

  private static final double ZIPF_EXPONENT = 0.8;

  private final BenchLoad load;
  private final Peers peers;
  private final Histogram micros = new Histogram(2);

  /**
   * When each pending Interest was sent, indexed by the low bits of its number. A free slot holds
   * 0.
   */
  private final long[] sentAt = new long[SLOTS];

  private int nonce = new SplittableRandom().nextInt();
  private final ZipfDistribution ranks;
  private long asked;
  private long inFlight;
  private long produced;
  private long lost;
  private long lastDataAt;

  Exchanger(BenchLoad load, Target target, List<RouterOptions> routers) throws IOException {
    this.load = load;
    this.ranks = new ZipfDistribution(new Well19937c(1), Math.max(1, load.names), ZIPF_EXPONENT);
    this.peers = new Peers(load, target, routers);
    try {
      peers.join(
          Name.of("/cairn-bench").appendNumber(Tlv.GENERIC, System.currentTimeMillis()),
          this::receive);
    } catch (IOException | RuntimeException e) {
      peers.close();
      throw e;
    }
  }

  /** Runs one turn, as fast as the target answers. */
  Result run(Duration length) throws IOException {
    for (long now = begin(), end = now + length.toNanos(); now < end; now = peers.now()) {
      for (Pair pair : peers.pairs) {
        while (pair.inFlight < load.window) {
          ask(pair, load.names == 0 ? asked++ : asked++ % load.names, now);
        }
      }
      poll(true);
    }
    return finish(length);
  }

  /** Runs one turn at a steady rate with Zipf popularity, however late the answers are. */
  Result runAt(double perSecond, Duration length) throws IOException {
    long due = begin();
    for (long end = due + length.toNanos(); due < end; poll(false)) {
      for (; due <= peers.now(); due += (long) (1e9 / perSecond)) {
        ask(peers.pairs.get(0), ranks.sample(), peers.now());
      }
    }
    return finish(length);
  }

  private long begin() {
    micros.reset();
    produced = 0;
    lost = 0;
    lastDataAt = peers.now();
    return lastDataAt;
  }

  private void ask(Pair pair, long number, long now) {
    int slot = (int) (number % SLOTS);
    // A name that is pending is skipped, as the router would answer both Interests with one Data.
    if (sentAt[slot] == 0) {
      sentAt[slot] = now;
      pair.inFlight++;
      inFlight++;
      pair.consumer.send(pair.packets.interest(number, nonce++), new LinkHeaders());
    }
  }

  private void receive(Pair pair, Packet packet, LinkHeaders headers) {
    if (packet instanceof Interest interest) {
      LinkHeaders reply = new LinkHeaders();
      reply.pitToken = headers.pitToken;
      pair.producer.send(pair.packets.dataFor(interest), reply);
      produced++;
      return;
    }
    int slot = Math.floorMod(pair.packets.numberOf(packet), SLOTS);
    if (sentAt[slot] != 0) {
      lastDataAt = peers.now();
      micros.recordValue((lastDataAt - sentAt[slot]) / 1000);
      sentAt[slot] = 0;
      pair.inFlight--;
      inFlight--;
    }
  }

  private void poll(boolean mayWait) throws IOException {
    peers.poll(mayWait);
    if (peers.now() - lastDataAt > LOST_AFTER_NANOS) {
      lost += inFlight;
      inFlight = 0;
      peers.pairs.forEach(pair -> pair.inFlight = 0);
      Arrays.fill(sentAt, 0);
      lastDataAt = peers.now();
    }
  }

  private Result finish(Duration length) throws IOException {
    while (inFlight > 0) {
      poll(true);
    }
    for (long end = peers.now() + LINGER_NANOS; peers.now() < end; ) {
      poll(true);
    }
    long done = micros.getTotalCount();
    return new Result(
        Words.of(load),
        Math.round(done * 1e9 / length.toNanos()),
        Math.max(0, Math.round(1000 - 1000.0 * produced / Math.max(1, done)) / 1000.0),
        micros.getValueAtPercentile(50),
        micros.getValueAtPercentile(99),
        lost);
  }

  @Override
  public void close() throws IOException {
    peers.close();
  }
}
