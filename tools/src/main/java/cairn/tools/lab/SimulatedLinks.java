package cairn.tools.lab;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.Transport;
import cairn.forwarder.core.link.Frame;
import cairn.forwarder.network.Network;
import cairn.tools.apps.endpoints.CounterSnapshot;
import cairn.tools.lab.report.Tally;
import cairn.tools.lab.scenario.LabLink;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The links of one run: their delays, queues, failures and losses, and the packets that are on
 * them.
 */
final class SimulatedLinks {
  /** The size of a keep-alive frame, which is all that an idle link carries. */
  private static final int KEEP_ALIVE_BYTES = 2;

  /** One direction of a link. */
  final class Wire implements Transport {
    private final int link;
    private final long delayNanos;
    private final Consumer<byte[]> channel;
    private final @Nullable LinkQueue queue;
    private @Nullable Face destination;
    private long carried;
    private long dropped;

    private Wire(int link, int from) {
      Network.Link ends = network.links().get(link);
      this.link = link;
      this.delayNanos = nanosOf(ends.delay());
      this.channel = engine.connect(from, ends.other(from), this::deliver);
      LabLink options = LabLink.of(network.options(link));
      queue =
          options.bandwidth().isEmpty()
              ? null
              : new LinkQueue(options.bandwidth().getAsLong(), options.queue());
    }

    void endAt(Face face) {
      destination = face;
    }

    @Override
    public void send(Frame frame) {
      if (down[link]) {
        return;
      }
      long now = engine.clock().now();
      int size = frame.size() + CounterSnapshot.HEADER_BYTES;
      long wait = queue == null ? 0 : queue.add(now, size);
      if (wait == LinkQueue.DROPPED) {
        dropped++;
        return;
      }
      carried += size;
      if (loss[link] == 0 || random.nextDouble() >= loss[link]) {
        propagate(frame, wait + delayNanos);
      }
    }

    @Override
    public long queuedBytes() {
      return queue == null ? 0 : queue.bytes(engine.clock().now());
    }

    private void propagate(Frame frame, long nanos) {
      byte[] bytes = frame.toBytes();
      if (bytes.length > KEEP_ALIVE_BYTES) {
        lastArrival = Math.max(lastArrival, engine.clock().now() + nanos);
      }
      // Control traffic never ends, so it does not count as keeping the network busy.
      if (frame.kind() == Frame.Kind.CONTROL) {
        engine.clock().schedule(nanos, () -> channel.accept(bytes));
      } else {
        carry(nanos, channel, bytes);
      }
    }

    private void deliver(byte[] bytes) {
      if (destination != null && !down[link]) {
        destination.receive(bytes);
      }
    }
  }

  private final Network network;
  private final Engine engine;
  private final boolean skipsDelays;
  private final SplittableRandom random;
  private final List<Wire> wires = new ArrayList<>();
  private final boolean[] down;
  private final double[] loss;
  private int inFlight;
  private long lastArrival;

  SimulatedLinks(Network network, Engine engine, boolean skipsDelays, SplittableRandom random) {
    this.network = network;
    this.engine = engine;
    this.skipsDelays = skipsDelays;
    this.random = random;
    down = new boolean[network.links().size()];
    loss = new double[down.length];
    for (int link = 0; link < down.length; link++) {
      wires.add(new Wire(link, network.links().get(link).a()));
      wires.add(new Wire(link, network.links().get(link).b()));
    }
  }

  Wire wire(int link, int from) {
    return wires.get(2 * link + (network.links().get(link).a() == from ? 0 : 1));
  }

  long nanosOf(Duration delay) {
    return skipsDelays ? 0 : delay.toNanos();
  }

  /** Hands a packet over after a delay, during which the network is not idle. */
  void carry(long delayNanos, Consumer<byte[]> receiver, byte[] bytes) {
    inFlight++;
    engine
        .clock()
        .schedule(
            delayNanos,
            () -> {
              inFlight--;
              receiver.accept(bytes);
            });
  }

  /** Whether every packet that a request gave rise to has arrived. */
  boolean isIdle() {
    return inFlight == 0 && engine.isIdle();
  }

  /** Returns the latest arrival time of the frames sent so far, other than keep-alives. */
  long lastArrival() {
    return lastArrival;
  }

  /** Adds what the links have carried and dropped since the last call. */
  void collectInto(Tally tally) {
    for (int i = 0; i < wires.size(); i++) {
      Wire wire = wires.get(i);
      tally.links.get(wire.link).carried(i % 2 == 0, wire.carried);
      tally.links.get(wire.link).queueDrops += wire.dropped;
      wire.carried = 0;
      wire.dropped = 0;
    }
  }

  void setDown(int link, boolean value) {
    down[link] = value;
  }

  void setLoss(int link, double share) {
    loss[link] = share;
  }
}
