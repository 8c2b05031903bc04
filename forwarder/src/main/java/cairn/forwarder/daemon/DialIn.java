package cairn.forwarder.daemon;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import com.google.common.base.Suppliers;
import com.google.common.primitives.Longs;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds out which neighbour a new peer is, where the network file cannot say: one behind NAT, or on
 * a TCP connection. The dialler keeps knocking, which also holds its NAT open. A knock from an
 * unknown face is challenged, and the right answer moves the neighbour's link to that face.
 */
final class DialIn {
  static final long KNOCK_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private static final int KNOCK = 128;
  private static final int CHALLENGE = 130;
  private static final int ANSWER = 132;
  private static final int CHALLENGE_SIZE = 16;

  private final Scheduler scheduler;
  private final Counters counters;
  private final Alarm knocker;

  /** Makes a challenge of a face's id, so that none need be kept. */
  private final Supplier<Signer> challenger =
      Suppliers.memoize(() -> DomainKey.generate().signer());

  private String self = "";
  private Supplier<Signer> signer = DomainKey.PUBLIC::signer;
  private Map<Face, String> dialled = Map.of();
  private Map<String, Face> awaited = Map.of();

  DialIn(FaceTable faces, Scheduler scheduler, Counters counters) {
    this.scheduler = scheduler;
    this.counters = counters;
    this.knocker = new Alarm(scheduler, this::knock);
    faces.onHandshake(this::receive);
    faces.addListener(
        (face, event) -> {
          if (event == FaceTable.Event.UP && dialled.containsKey(face)) {
            knocker.ringBy(scheduler.now());
          }
        });
  }

  /** Sets the links that this router dials, and those that it waits on, with their neighbours. */
  void follow(String name, DomainKey key, Map<Face, String> outgoing, Map<String, Face> incoming) {
    self = name;
    signer = Suppliers.memoize(key::signer);
    dialled = outgoing;
    awaited = incoming;
    knock();
  }

  private void knock() {
    dialled
        .keySet()
        .forEach(face -> face.link().sendHandshake(new TlvWriter().text(KNOCK, self).toBytes()));
    if (dialled.keySet().stream().anyMatch(face -> !face.isClosed())) {
      knocker.ringBy(scheduler.now() + KNOCK_NANOS);
    }
  }

  private void receive(Face face, byte[] message) {
    TlvReader fields = new TlvReader(message);
    String neighbour = dialled.get(face);
    if (!fields.next()) {
      return;
    }
    if (fields.type() == CHALLENGE && neighbour != null) {
      byte[] answer = answerTo(fields.value(), self, neighbour);
      face.link()
          .sendHandshake(new TlvWriter().text(KNOCK, self).element(ANSWER, answer).toBytes());
    } else if (fields.type() == KNOCK) {
      onKnock(face, fields.text(), fields.find(ANSWER) ? fields.value() : null);
    }
  }

  private void onKnock(Face face, String name, byte @Nullable [] answer) {
    Face link = awaited.get(name);
    if (link == null
        || link.isClosed()
        || face.persistency() != Persistency.ON_DEMAND
        || face.spec().maxMtu() != link.spec().maxMtu()) {
      return;
    }
    byte[] challenge =
        Arrays.copyOf(challenger.get().sign(Longs.toByteArray(face.id())), CHALLENGE_SIZE);
    if (answer == null) {
      face.link().sendHandshake(new TlvWriter().element(CHALLENGE, challenge).toBytes());
    } else if (MessageDigest.isEqual(answer, answerTo(challenge, name, self))) {
      link.takeOver(face);
    } else {
      link.setProblem("it dials in with another key");
      counters.warn(
          Counter.BAD_SIGNATURE,
          () -> face + " dials in as " + Words.quote(name) + " with another key");
    }
  }

  /** It starts with a type that no name does, so it can pass for no signed packet. */
  private byte[] answerTo(byte[] challenge, String from, String to) {
    return signer
        .get()
        .sign(
            new TlvWriter()
                .element(LinkFrame.HANDSHAKE, challenge)
                .text(KNOCK, from)
                .text(KNOCK, to)
                .toBytes());
  }
}
