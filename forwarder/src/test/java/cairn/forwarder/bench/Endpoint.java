package cairn.forwarder.bench;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.time.VirtualScheduler;
import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An application on a router under test, which keeps what it receives. */
public final class Endpoint {
  /** A packet as it arrived, and when. */
  public record Received(Packet packet, LinkHeaders headers, long at) {}

  private final VirtualScheduler clock;
  private final Router router;
  private final Face face;
  private final List<Received> received = new ArrayList<>();
  private Consumer<Interest> onInterest = interest -> {};
  private int asked;

  public Endpoint(VirtualScheduler clock, Router router, FaceSpec spec) {
    this.clock = clock;
    this.router = router;
    this.face =
        router
            .faces()
            .add(
                spec,
                Persistency.PERSISTENT,
                frame -> {
                  byte[] bytes = frame.toBytes();
                  clock.execute(() -> take(LinkFrame.decode(bytes)));
                });
  }

  private void take(LinkFrame frame) {
    if (frame.isIdle() || frame.isFragment()) {
      return;
    }
    Packet packet = frame.packet();
    received.add(new Received(packet, frame.headers(), clock.now()));
    if (packet instanceof Interest interest && !frame.headers().isNack()) {
      onInterest.accept(interest);
    }
  }

  /** The router's face to this application. */
  public Face face() {
    return face;
  }

  /** Gives the router a static route to this endpoint, and runs what follows at this instant. */
  public Endpoint register(String prefix, long cost) {
    router.rib().register(Name.of(prefix), RibRoute.fixed(face, cost));
    clock.runUntil(clock.now());
    return this;
  }

  /** Answers each Interest after the delay, unless the producer gives null. */
  public Endpoint serve(Duration delay, Function<Interest, @Nullable Data> producer) {
    onInterest =
        interest -> {
          Data data = producer.apply(interest);
          if (data != null) {
            clock.schedule(delay.toNanos(), () -> face.receive(data.toBytes()));
          }
        };
    return this;
  }

  /** Sends an Interest for the name, with a nonce of its own. */
  public Endpoint ask(String name) {
    return ask(new InterestBuilder(Name.of(name)));
  }

  public Endpoint ask(InterestBuilder interest) {
    return send(interest.nonce(System.identityHashCode(this) * 31 + asked++ * 0x9e3779b9).build());
  }

  /** Sends an empty Data of that name. */
  public Endpoint answer(String name) {
    return send(new DataBuilder(Name.of(name)).build());
  }

  /** Nacks the last Interest received. */
  public Endpoint nack(int reason) {
    return nack(Iterables.getLast(interests()), reason);
  }

  public Endpoint nack(Interest interest, int reason) {
    LinkHeaders headers = new LinkHeaders();
    headers.nackReason = reason;
    return send(interest, headers);
  }

  public Endpoint send(Packet packet) {
    return send(packet, new LinkHeaders());
  }

  /** Sends the packet, and runs whatever follows from it at this instant. */
  public Endpoint send(Packet packet, LinkHeaders headers) {
    face.receive(frameOf(packet, headers));
    clock.runUntil(clock.now());
    return this;
  }

  public static byte[] frameOf(Packet packet, LinkHeaders headers) {
    TlvWriter fields = new TlvWriter();
    headers.encode(fields);
    return fields.element(LinkFrame.FRAGMENT, packet.toBytes()).wrap(LinkFrame.LP_PACKET);
  }

  public List<Received> received() {
    return received;
  }

  public Received last() {
    return Iterables.getLast(received);
  }

  public List<Interest> interests() {
    return received.stream()
        .filter(r -> r.packet() instanceof Interest && !r.headers().isNack())
        .map(r -> (Interest) r.packet())
        .toList();
  }

  /** The names of the Data received, in order. */
  public List<String> data() {
    return received.stream()
        .filter(r -> r.packet() instanceof Data)
        .map(r -> r.packet().name().toString())
        .toList();
  }

  /** The reasons of the Nacks received, in order. */
  public List<Integer> nacks() {
    return received.stream()
        .filter(r -> r.headers().isNack())
        .map(r -> r.headers().nackReason)
        .toList();
  }
}
