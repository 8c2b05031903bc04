package cairn.tools.apps;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.input.InputException;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.time.Scheduler;
import cairn.forwarder.time.VirtualScheduler;
import com.google.common.primitives.Ints;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import net.named_data.jndn.Data;
import net.named_data.jndn.Interest;
import net.named_data.jndn.Name;
import net.named_data.jndn.NetworkNack;
import net.named_data.jndn.encoding.EncodingException;
import net.named_data.jndn.lp.CongestionMark;
import net.named_data.jndn.lp.LpPacket;
import net.named_data.jndn.util.Blob;
import net.named_data.jndn.util.SignedBlob;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An application's exchange of packets with its router, on one thread and with no I/O of its own.
 * It stands in for jndn's Face, which reads whatever arrives as format 0.2 first: that misses the
 * Nacks of plain Interests and loses the bytes that a signature covers.
 */
final class Session {
  private static final Logger LOG = LoggerFactory.getLogger(Session.class);
  private static final byte LP_PACKET = 100;

  private record Pending(Interest interest, Consumer<Answer> then, Scheduler.Scheduled timer) {}

  private final Consumer<ByteBuffer> toRouter;
  private final VirtualScheduler clock;
  private final PriorityQueue<Long> dueTimes = new PriorityQueue<>();
  private final Map<Name, Pending> pending = new HashMap<>();
  private final SplittableRandom nonces = new SplittableRandom(new SecureRandom().nextLong());
  private Function<Interest, Optional<Blob>> producer = interest -> Optional.empty();

  Session(VirtualScheduler clock, Consumer<ByteBuffer> toRouter) {
    this.clock = clock;
    this.toRouter = toRouter;
  }

  long now() {
    return clock.now();
  }

  @CanIgnoreReturnValue
  Scheduler.Scheduled after(long nanos, Runnable task) {
    dueTimes.add(now() + nanos);
    return clock.schedule(nanos, task);
  }

  /** Runs what is due by that time, and returns when something may next be. */
  @CanIgnoreReturnValue
  OptionalLong advanceTo(long time) {
    clock.runUntil(time);
    while (!dueTimes.isEmpty() && dueTimes.element() <= time) {
      dueTimes.remove();
    }
    return dueTimes.isEmpty() ? OptionalLong.empty() : OptionalLong.of(dueTimes.element());
  }

  /** Sends an Interest and waits that long. One for each name may wait at a time. */
  @SuppressWarnings("deprecation") // jndn leaves nonces to its Face, whose job this class does.
  void express(Interest interest, long waitNanos, Consumer<Answer> then) {
    Name name = interest.getName();
    checkState(!pending.containsKey(name), "an Interest for this name is waiting");
    interest.setNonce(new Blob(Ints.toByteArray(nonces.nextInt())));
    Answer silence = new Answer.Missed(false, "no answer");
    pending.put(name, new Pending(interest, then, after(waitNanos, () -> settle(name, silence))));
    Blob wire = interest.wireEncode(Packets.FORMAT);
    if (wire.size() > Tlv.MAX_PACKET_SIZE) {
      throw new InputException("the name does not fit in a packet; use a shorter one");
    }
    toRouter.accept(wire.buf());
  }

  /** Answers Interests with the encoded Data that the function gives, if any. */
  void serve(Function<Interest, Optional<Blob>> answerer) {
    producer = answerer;
  }

  /** Takes one whole packet from the router. */
  void receive(ByteBuffer element) {
    Runnable handling;
    try {
      handling = decode(new Blob(element, true));
    } catch (EncodingException | RuntimeException e) {
      // jndn reports some malformed packets with unchecked exceptions.
      LOG.debug("dropped a packet that cannot be read: {}", e.toString());
      return;
    }
    handling.run();
  }

  private Runnable decode(Blob element) throws EncodingException {
    LpPacket link = new LpPacket();
    Blob wire = element;
    if (element.buf().get(0) == LP_PACKET) {
      Packets.FORMAT.decodeLpPacket(link, element.buf(), true);
      wire = link.getFragmentWireEncoding();
    }
    if (wire.size() > 0 && wire.buf().get(0) == Tlv.DATA) {
      Data data = new Data();
      int[] from = new int[1];
      int[] to = new int[1];
      Packets.FORMAT.decodeData(data, wire.buf(), from, to, false);
      CongestionMark mark = CongestionMark.getFirstHeader(link);
      boolean congested = mark != null && mark.getCongestionMark() > 0;
      Answer.Received answer =
          new Answer.Received(data, new SignedBlob(wire, from[0], to[0]), congested);
      return () -> onData(answer);
    }
    if (wire.size() == 0) {
      return () -> {};
    }
    Interest interest = new Interest();
    interest.wireDecode(wire, Packets.FORMAT);
    NetworkNack nack = NetworkNack.getFirstHeader(link);
    return nack != null
        ? () -> onNack(interest, nack)
        : () -> producer.apply(interest).ifPresent(data -> toRouter.accept(data.buf()));
  }

  private void onData(Answer.Received answer) {
    Name name = answer.data().getName();
    for (int size = name.size(); size >= 0; size--) {
      Name prefix = size == name.size() ? name : name.getPrefix(size);
      Pending waiting = pending.get(prefix);
      if (waiting != null && (size == name.size() || waiting.interest.getCanBePrefix())) {
        settle(prefix, answer);
        return;
      }
    }
  }

  private void onNack(Interest interest, NetworkNack nack) {
    Pending waiting = pending.get(interest.getName());
    if (waiting != null && waiting.interest.getNonce().equals(interest.getNonce())) {
      String reason =
          switch (nack.getReason()) {
            case NO_ROUTE -> "no route";
            case CONGESTION -> "congestion";
            case DUPLICATE -> "a forwarding loop";
            case NONE, OTHER_CODE -> "refused";
          };
      settle(interest.getName(), new Answer.Missed(true, reason));
    }
  }

  private void settle(Name name, Answer answer) {
    Pending waiting = requireNonNull(pending.remove(name));
    waiting.timer.cancel();
    waiting.then.accept(answer);
  }
}
