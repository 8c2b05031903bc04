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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Recognises a neighbour whose address the network file cannot give, because it is behind NAT or
 * comes over a TCP connection. The router that dials sends its name twice a second, which also
 * keeps its NAT open. When the name arrives on a new face, the other router sends a challenge. An
 * answer signed with the domain's key then moves that neighbour's link to the new face.
 *
 * <p>If two routers dial in under one name, the first keeps the link for as long as it is heard,
 * and both ends log a warning.
 */
final class DialIn {
  static final long KNOCK_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /** After this much silence, a link may be given to another process than the one that had it. */
  private static final long ABANDONED_NANOS = 3 * KNOCK_NANOS;

  private static final int KNOCK = 128;
  private static final int CHALLENGE = 130;
  private static final int ANSWER = 132;
  private static final int PROCESS = 136;
  private static final int NAME_TAKEN = 138;
  private static final int CHALLENGE_SIZE = 16;

  private final Scheduler scheduler;
  private final Counters counters;
  private final Alarm knocker;

  /** Tells this process from another that dials in under the same name. */
  private final long process = new SplittableRandom().nextLong(Long.MAX_VALUE);

  /** The process that last took each link, by the neighbour's name. */
  private final Map<String, Long> holders = new HashMap<>();

  /** A challenge is the signature of its face's id, so that it need not be stored. */
  private final Supplier<Signer> challenger =
      Suppliers.memoize(() -> DomainKey.generate().signer());

  private String self = "";
  private Supplier<List<Signer>> signers = List::of;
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

  /**
   * @param keys this router answers with the first, and accepts an answer with any
   * @param outgoing the links that this router dials, with their neighbours' names
   * @param incoming the links that neighbours dial, by their names
   */
  void configure(
      String name, List<DomainKey> keys, Map<Face, String> outgoing, Map<String, Face> incoming) {
    self = name;
    signers = Suppliers.memoize(() -> keys.stream().map(DomainKey::signer).toList());
    dialled = outgoing;
    awaited = incoming;
    holders.keySet().retainAll(incoming.keySet());
    knock();
  }

  private void knock() {
    dialled.keySet().forEach(face -> send(face, new TlvWriter().text(KNOCK, self)));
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
    if (fields.type() == KNOCK) {
      onKnock(face, fields.text(), fields);
    } else if (fields.type() == CHALLENGE && neighbour != null) {
      byte[] answer = signers.get().get(0).sign(toBeSigned(fields.value(), self, neighbour));
      send(
          face, new TlvWriter().text(KNOCK, self).element(ANSWER, answer).number(PROCESS, process));
    } else if (fields.type() == NAME_TAKEN && neighbour != null) {
      counters.warn(
          Counter.MESSAGES_REFUSED,
          () ->
              "the neighbour %s refuses this router, because another has dialled in as %s; give each its own 'router'"
                  .formatted(neighbour, Words.quote(self)));
    }
  }

  private void onKnock(Face face, String name, TlvReader rest) {
    Face link = awaited.get(name);
    if (link == null
        || link.isClosed()
        || face.persistency() != Persistency.ON_DEMAND
        || face.spec().maxMtu() != link.spec().maxMtu()) {
      return;
    }
    byte[] challenge =
        Arrays.copyOf(challenger.get().sign(Longs.toByteArray(face.id())), CHALLENGE_SIZE);
    if (!rest.find(ANSWER)) {
      send(face, new TlvWriter().element(CHALLENGE, challenge));
    } else if (isSigned(toBeSigned(challenge, name, self), rest.value())) {
      admit(face, name, link, rest.find(PROCESS) ? rest.number() : 0);
    } else {
      link.setProblem("it dials in with another key");
      counters.warn(
          Counter.BAD_SIGNATURE,
          () -> face + " dials in as " + Words.quote(name) + " with another key");
    }
  }

  /**
   * The process that has the link may move it at once, as it does when its NAT gives it a new
   * address.
   */
  private void admit(Face face, String name, Face link, long dialler) {
    long silence = scheduler.now() - link.lastHeard();
    if (!link.isUp()
        || silence >= ABANDONED_NANOS
        || holders.getOrDefault(name, dialler) == dialler) {
      holders.put(name, dialler);
      link.takeOver(face);
    } else if (silence <= KNOCK_NANOS) {
      send(face, new TlvWriter().header(NAME_TAKEN, 0));
      counters.warn(
          Counter.MESSAGES_REFUSED,
          () ->
              "two routers dial in as %s: %s keeps the link, and %s is refused; give each its own 'router'"
                  .formatted(Words.quote(name), link, face));
    }
  }

  private boolean isSigned(byte[] text, byte[] signature) {
    return signers.get().stream()
        .anyMatch(signer -> MessageDigest.isEqual(signature, signer.sign(text)));
  }

  /**
   * It starts with a type that no name has, so its signature cannot be used as that of a packet.
   */
  private static byte[] toBeSigned(byte[] challenge, String from, String to) {
    return new TlvWriter()
        .element(LinkFrame.HANDSHAKE, challenge)
        .text(KNOCK, from)
        .text(KNOCK, to)
        .toBytes();
  }

  private static void send(Face face, TlvWriter message) {
    face.link().sendHandshake(message.toBytes());
  }
}
