package cairn.forwarder.core.face;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.time.Scheduler;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lets the router send Interests of its own, for instance for certificates, as if it were a local
 * application. Its face is made when it is first needed. Callers must limit how many Interests are
 * pending.
 */
public final class InternalClient {
  /** Stands for a next hop's face id when the FIB is to choose. */
  public static final long BY_FIB = 0;

  private static final long MANAGEMENT_FACE_ID = 2;

  private static final class Pending {
    final Interest interest;
    final Consumer<Optional<Data>> then;
    Scheduler.Scheduled timeout = () -> {};

    Pending(Interest interest, Consumer<Optional<Data>> then) {
      this.interest = interest;
      this.then = then;
    }
  }

  private final FaceTable faces;
  private final Scheduler scheduler;
  private final long faceId;
  private final String uri;
  private final SetMultimap<Name, Pending> pending = LinkedHashMultimap.create();
  private List<Data> published = List.of();
  private @Nullable Face face;

  /** The client that management uses. */
  public InternalClient(FaceTable faces, Scheduler scheduler) {
    this(faces, scheduler, MANAGEMENT_FACE_ID, "internal://client");
  }

  public InternalClient(FaceTable faces, Scheduler scheduler, long faceId, String uri) {
    this.faces = faces;
    this.scheduler = scheduler;
    this.faceId = faceId;
    this.uri = uri;
  }

  public Face face() {
    if (face == null) {
      face = faces.addInternal(faceId, uri, this::receive);
      face.link().setLocalFields(true);
    }
    return face;
  }

  /**
   * Sends the Interest to each next hop with a new nonce, and gives {@code then} the first Data, or
   * nothing at the end of its lifetime. A Nack does not end the wait, as another hop may yet
   * answer.
   */
  public void express(Interest interest, List<Long> nextHops, Consumer<Optional<Data>> then) {
    await(interest, then);
    for (long nextHop : nextHops) {
      LinkHeaders headers = new LinkHeaders();
      headers.nextHopFaceId = nextHop;
      TlvWriter fields = new TlvWriter();
      headers.encode(fields);
      fields.element(
          LinkFrame.FRAGMENT, interest.withNonce(ThreadLocalRandom.current().nextInt()).toBytes());
      scheduler.execute(() -> face().receive(fields.wrap(LinkFrame.LP_PACKET)));
    }
  }

  /**
   * Waits for the answer to an Interest that the caller sends from {@link #face}. {@code then} gets
   * the Data, or nothing after a Nack with this Interest's nonce or at the end of its lifetime.
   */
  public void await(Interest interest, Consumer<Optional<Data>> then) {
    Pending waiting = new Pending(interest, then);
    pending.put(interest.name().withoutDigest(), waiting);
    waiting.timeout =
        scheduler.schedule(
            TimeUnit.MILLISECONDS.toNanos(interest.lifetimeMillis()),
            () -> complete(waiting, Optional.empty()));
  }

  public boolean awaits(Data data) {
    return !pending.isEmpty() && !answeredBy(data).isEmpty();
  }

  /** Sets the packets with which it answers the Interests that are routed to its face. */
  public void publish(List<Data> packets) {
    published = packets;
  }

  private void receive(LinkFrame frame) {
    Packet packet = frame.packet();
    if (packet instanceof Interest interest && !frame.headers().isNack()) {
      published.stream()
          .filter(interest::matches)
          .findFirst()
          .ifPresent(data -> face().receive(data.toBytes()));
    } else {
      Optional<Data> answer = packet instanceof Data data ? Optional.of(data) : Optional.empty();
      answeredBy(packet).forEach(each -> complete(each, answer));
    }
  }

  /** The pending Interests that a Data or a Nack answers, with the longest name first. */
  private List<Pending> answeredBy(Packet answer) {
    Name name = answer.name();
    return IntStream.iterate(name.size(), length -> length >= 0, length -> length - 1)
        .boxed()
        .flatMap(length -> pending.get(name.prefix(length)).stream())
        .filter(
            each ->
                answer instanceof Data data
                    ? each.interest.matches(data)
                    : each.interest.hasNonce()
                        && each.interest.nonce() == ((Interest) answer).nonce())
        .toList();
  }

  private void complete(Pending waiting, Optional<Data> answer) {
    if (pending.remove(waiting.interest.name().withoutDigest(), waiting)) {
      waiting.timeout.cancel();
      waiting.then.accept(answer);
    }
  }
}
