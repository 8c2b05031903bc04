package cairn.forwarder.core.face;

import cairn.forwarder.core.link.Frame;
import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.time.Scheduler;
import java.security.SecureRandom;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Lets the router send Interests of its own, for instance for certificates, as if it were a local
 * application. Its face is made when it is first needed. Callers must limit how many Interests are
 * pending.
 */
public final class InternalClient {
  /** Stands for a next hop's face id when the FIB is to choose. */
  public static final long BY_FIB = 0;

  private static final long FACE_ID = 2;

  private record Pending(Interest interest, Consumer<Optional<Data>> then) {}

  private final FaceTable faces;
  private final Scheduler scheduler;
  private final SplittableRandom nonces = new SplittableRandom(new SecureRandom().nextLong());
  private final Map<Pending, Scheduler.Scheduled> pending = new LinkedHashMap<>();
  private List<Data> published = List.of();
  private @Nullable Face face;

  public InternalClient(FaceTable faces, Scheduler scheduler) {
    this.faces = faces;
    this.scheduler = scheduler;
  }

  public Face face() {
    if (face == null) {
      face = faces.addReserved(FACE_ID, FaceSpec.local("internal://client"), this::receiveLater);
      face.link().setLocalFields(true);
      face.link().congestion().setEnabled(false);
    }
    return face;
  }

  /**
   * Sends the Interest to each next hop, and gives {@code then} the first Data, or nothing at the
   * end of its lifetime. A Nack does not end the wait, as another hop may yet answer.
   */
  public void express(Interest interest, List<Long> nextHops, Consumer<Optional<Data>> then) {
    Pending waiting = new Pending(interest, then);
    pending.put(
        waiting,
        scheduler.schedule(
            TimeUnit.MILLISECONDS.toNanos(interest.lifetimeMillis()),
            () -> complete(waiting, Optional.empty())));
    for (long nextHop : nextHops) {
      LinkHeaders headers = new LinkHeaders();
      headers.nextHopFaceId = nextHop;
      TlvWriter fields = new TlvWriter();
      headers.encode(fields);
      fields.element(LinkFrame.FRAGMENT, interest.withNonce(nonces.nextInt()).toBytes());
      scheduler.execute(() -> face().receive(fields.wrap(LinkFrame.LP_PACKET)));
    }
  }

  public boolean awaits(Data data) {
    return pending.keySet().stream().anyMatch(each -> each.interest().matches(data));
  }

  /** Sets the packets with which it answers the Interests that are routed to its face. */
  public void publish(List<Data> packets) {
    published = packets;
  }

  /** Defers the frame, because a transport must not call the router back. */
  private void receiveLater(Frame frame) {
    byte[] bytes = frame.toBytes();
    scheduler.execute(() -> receive(LinkFrame.decode(bytes)));
  }

  private void receive(LinkFrame frame) {
    Packet packet = frame.packet();
    if (packet instanceof Data data) {
      pending.keySet().stream()
          .filter(each -> each.interest().matches(data))
          .toList()
          .forEach(each -> complete(each, Optional.of(data)));
    } else if (!frame.headers().isNack()) {
      published.stream()
          .filter(((Interest) packet)::matches)
          .findFirst()
          .ifPresent(data -> face().receive(data.toBytes()));
    }
  }

  private void complete(Pending waiting, Optional<Data> answer) {
    Scheduler.Scheduled timeout = pending.remove(waiting);
    if (timeout != null) {
      timeout.cancel();
      waiting.then().accept(answer);
    }
  }
}
