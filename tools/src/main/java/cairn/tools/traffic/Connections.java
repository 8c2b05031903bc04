package cairn.tools.traffic;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.LinkFrame;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.time.Scheduler;
import cairn.forwarder.time.VirtualScheduler;
import cairn.tools.daemon.RouterLink;
import cairn.tools.daemon.RouterOptions;
import cairn.tools.endpoints.Consumers;
import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Predicate;

/** Any number of connections to one router, and a clock that follows the real one. One thread. */
final class Connections implements AutoCloseable {
  private static final long MAX_WAIT_NANOS = TimeUnit.SECONDS.toNanos(1);

  private record Receiver(RouterLink link, Consumer<LinkFrame> frames) {}

  private final RouterOptions router;
  private final VirtualScheduler clock = new VirtualScheduler();
  private final List<RouterLink> links = new ArrayList<>();
  private final long started = System.nanoTime();
  private final Selector selector;

  Connections(RouterOptions router) {
    this.router = router;
    try {
      selector = Selector.open();
    } catch (IOException e) {
      throw router.unreachable(e);
    }
  }

  Scheduler clock() {
    return clock;
  }

  /** The time on the clock that a moment of the calendar falls at. */
  long timeOf(Instant moment) {
    return System.nanoTime() - started + Duration.between(Instant.now(), moment).toNanos();
  }

  RouterLink open() {
    try {
      RouterLink link = RouterLink.open(router.uri().protocol(), router.address());
      links.add(link);
      return link;
    } catch (IOException e) {
      throw router.unreachable(e);
    }
  }

  /** Hands over the link's frames whenever this waits. */
  void listen(RouterLink link, Consumer<LinkFrame> frames) {
    try {
      link.register(selector).attach(new Receiver(link, frames));
    } catch (IOException e) {
      throw router.unreachable(e);
    }
  }

  void send(RouterLink link, byte[] packet) {
    try {
      link.send(packet);
    } catch (IOException e) {
      throw router.unreachable(e);
    }
  }

  /** Consumers whose ports are connections of their own. */
  Consumers consumers(Network network, int self, Predicate<Data> isRight) {
    List<RouterLink> ports = new ArrayList<>();
    AtomicReference<Consumers> consumers = new AtomicReference<>();
    IntConsumer add =
        port -> {
          ports.add(open());
          listen(
              ports.get(port), frame -> requireNonNull(consumers.get()).receive(self, port, frame));
        };
    add.accept(0);
    // Unseeded nonces, or a second run would look to the routers like a loop.
    Consumers made =
        new Consumers(
            network,
            isRight,
            clock,
            new SplittableRandom(new SecureRandom().nextLong()),
            (at, port, interest) -> {
              if (port == ports.size()) {
                add.accept(port);
              }
              send(ports.get(port), interest);
            });
    consumers.set(made);
    return made;
  }

  /** Takes what has arrived even if the time has passed, so that a late sender still listens. */
  void runUntil(long time) {
    do {
      turn(time);
    } while (clock.now() < time);
  }

  void runWhile(BooleanSupplier condition) {
    while (condition.getAsBoolean()) {
      turn(Long.MAX_VALUE);
    }
  }

  private void turn(long limit) {
    long wait = Math.min(limit, clock.nextDue()) - (System.nanoTime() - started);
    try {
      if (wait > 0) {
        selector.select(TimeUnit.NANOSECONDS.toMillis(Math.min(wait, MAX_WAIT_NANOS)) + 1);
      } else {
        selector.selectNow();
      }
      clock.runUntil(System.nanoTime() - started);
      for (SelectionKey key : selector.selectedKeys()) {
        drain((Receiver) key.attachment());
      }
      selector.selectedKeys().clear();
    } catch (IOException e) {
      throw router.unreachable(e);
    }
  }

  private static void drain(Receiver receiver) throws IOException {
    try {
      for (LinkFrame frame = receiver.link.receive(Duration.ZERO);
          frame != null;
          frame = receiver.link.receive(Duration.ZERO)) {
        if (frame.isFragment()) {
          throw new IOException("it sends fragments over UDP, so use its Unix socket or TCP");
        }
        receiver.frames.accept(frame);
      }
    } catch (MalformedPacketException e) {
      throw new IOException("it does not speak NDN", e);
    }
  }

  @Override
  public void close() {
    try {
      selector.close();
      for (RouterLink link : links) {
        link.close();
      }
    } catch (IOException e) {
      throw router.unreachable(e);
    }
  }
}
