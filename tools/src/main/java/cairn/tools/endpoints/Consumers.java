package cairn.tools.endpoints;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.input.FailureException;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.LinkFrame;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.time.Scheduler;
import cairn.tools.report.Tally;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Sends each request once and counts what becomes of it. A router takes a second Interest from one
 * face for a retransmission, so requests for the same name in flight together use separate ports.
 */
public final class Consumers {
  /** Among the drops, Data whose content is not that of its name. */
  public static final String WRONG_DATA = "wrong-data";

  private static final int MAX_PORTS = 4096;
  private static final int MAX_PENDING = 2_000_000;

  /** So that the router has forgotten an Interest before its port is used for that name again. */
  private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /** The faces on which consumers reach their routers, numbered from 0 at each router. */
  public interface Ports {
    /** Sends on the port, opening it if need be. Replies go to {@link Consumers#receive}. */
    void send(int router, int port, byte[] interest);
  }

  private record Slot(int router, int port, Name name) {}

  private record Pending(long sent, long sinceStart, Tally tally) {}

  private final Network network;
  private final Predicate<Data> isRight;
  private final Scheduler clock;
  private final Ports ports;
  private final SplittableRandom nonces;
  private final long lifetimeMillis;

  /** Oldest first. */
  private final Map<Slot, Pending> pending = new LinkedHashMap<>();

  private boolean sweepIsDue;

  public Consumers(
      Network network,
      Predicate<Data> isRight,
      Scheduler clock,
      SplittableRandom nonces,
      Ports ports) {
    this.network = network;
    this.isRight = isRight;
    this.clock = clock;
    this.nonces = nonces;
    this.ports = ports;
    this.lifetimeMillis =
        Math.max(Interest.DEFAULT_LIFETIME_MILLIS, 1000 + longestRoundTrip(network).toMillis());
  }

  /** A generous bound, which allows for steering by way of any router and back. */
  public static Duration longestRoundTrip(Network network) {
    long longest = 0;
    for (Network.Origin origin : network.origins()) {
      long farthest =
          IntStream.range(0, network.size())
              .mapToLong(router -> network.paths().delayNanos(origin.router(), router))
              .max()
              .orElse(0);
      longest = Math.max(longest, 2 * origin.delay().toNanos() + 8 * farthest);
    }
    return Duration.ofNanos(longest);
  }

  /** Asks now, which is {@code sinceStart} after the first request that this tally counts. */
  public void request(int router, Name name, Tally tally, long sinceStart) {
    Pending request = new Pending(clock.now(), sinceStart, tally);
    int port = 0;
    while (pending.putIfAbsent(new Slot(router, port, name), request) != null) {
      port++;
    }
    if (port >= MAX_PORTS || pending.size() > MAX_PENDING) {
      throw new FailureException(
          "over "
              + MAX_PENDING
              + " requests, or "
              + MAX_PORTS
              + " for one name at one router, are in flight; lower the rate");
    }
    tally.sent(sinceStart);
    if (!sweepIsDue) {
      sweep();
    }
    ports.send(
        router,
        port,
        new InterestBuilder(name).nonce(nonces.nextInt()).lifetimeMillis(lifetimeMillis).encode());
  }

  public void receive(int router, int port, LinkFrame frame) {
    Packet packet = frame.isIdle() ? null : frame.packet();
    if (packet == null || (packet instanceof Interest && !frame.headers().isNack())) {
      return;
    }
    Pending request = pending.remove(new Slot(router, port, packet.name()));
    if (request != null && frame.headers().isNack()) {
      request.tally.nacked++;
    } else if (request != null && packet instanceof Data data && !isRight.test(data)) {
      request.tally.drops.merge(WRONG_DATA, 1L, Long::sum);
    } else if (request != null) {
      int hops =
          network.paths().hops(requireNonNull(network.originOf(packet.name())).router(), router);
      request.tally.answered(request.sinceStart, clock.now() - request.sent, hops);
    }
  }

  public int inFlight() {
    return pending.size();
  }

  /** Whether every request has been answered or given up on. */
  public boolean isIdle() {
    return pending.isEmpty();
  }

  /** One timer serves all requests, as they expire in the order sent. */
  private void sweep() {
    sweepIsDue = false;
    long patience = TimeUnit.MILLISECONDS.toNanos(lifetimeMillis) + GRACE_NANOS;
    for (Iterator<Pending> oldest = pending.values().iterator();
        oldest.hasNext() && !sweepIsDue; ) {
      long left = oldest.next().sent + patience - clock.now();
      if (left > 0) {
        sweepIsDue = true;
        clock.schedule(left, this::sweep);
      } else {
        oldest.remove();
      }
    }
  }
}
