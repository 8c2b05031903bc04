package cairn.tools.apps.endpoints;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * An application's side of its face to a router. It sends Interests, keeps them pending, and calls
 * back with each one's Data, Nack or timeout. It does no I/O of its own, and only one thread may
 * use it.
 *
 * <p>A router takes a second Interest for a name on the same face to be a retransmission. So when
 * several Interests for one name are pending, each is sent on a separate face, called a port.
 */
public final class Session {
  private static final int MAX_PORTS = 4096;
  private static final Answer TIMED_OUT = new Answer.Missed(false, "no answer");

  /** The faces on which a session reaches its router, numbered from 0. */
  public interface Ports {
    /** Sends on the port, opening it if need be. Replies go to {@link Session#receive}. */
    void send(int port, byte[] packet);
  }

  private static final class Pending implements Comparable<Pending> {
    final Name name;
    final boolean canBePrefix;
    final int nonce;
    final long deadline;
    final long order;
    final Consumer<Answer> then;
    int port;

    Pending(
        Name name,
        boolean canBePrefix,
        int nonce,
        long deadline,
        long order,
        Consumer<Answer> then) {
      this.name = name;
      this.canBePrefix = canBePrefix;
      this.nonce = nonce;
      this.deadline = deadline;
      this.order = order;
      this.then = then;
    }

    @Override
    public int compareTo(Pending other) {
      return deadline != other.deadline
          ? Long.compare(deadline, other.deadline)
          : Long.compare(order, other.order);
    }
  }

  private final Scheduler clock;
  private final SplittableRandom nonces;
  private final Ports ports;

  /** The pending Interests, by port and name. */
  private final Map<Map.Entry<Integer, Name>, Pending> pending = new HashMap<>();

  private final NavigableSet<Pending> byDeadline = new TreeSet<>();
  private final Alarm alarm;
  private Consumer<Interest> producer = interest -> {};
  private long expressed;
  private long latestDeadline;

  public Session(Scheduler clock, SplittableRandom nonces, Ports ports) {
    this.clock = clock;
    this.nonces = nonces;
    this.ports = ports;
    this.alarm = new Alarm(clock, this::expire);
  }

  public Scheduler clock() {
    return clock;
  }

  /** Sends an Interest with a new nonce, and calls {@code then} once, within {@code waitNanos}. */
  public void express(InterestBuilder builder, long waitNanos, Consumer<Answer> then) {
    Interest interest = builder.nonce(nonces.nextInt()).build();
    send(
        interest.array(),
        new Pending(
            interest.name(),
            interest.canBePrefix(),
            interest.nonce(),
            clock.now() + waitNanos,
            expressed++,
            then));
  }

  /** Sends an Interest for this name, without the cost of parsing it again. */
  void express(
      Name name,
      boolean canBePrefix,
      int nonce,
      boolean mustBeFresh,
      long lifetimeMillis,
      long waitNanos,
      Consumer<Answer> then) {
    send(
        new InterestBuilder(name)
            .canBePrefix(canBePrefix)
            .mustBeFresh(mustBeFresh)
            .nonce(nonce)
            .lifetimeMillis(lifetimeMillis)
            .encode(),
        new Pending(name, canBePrefix, nonce, clock.now() + waitNanos, expressed++, then));
  }

  int newNonce() {
    return nonces.nextInt();
  }

  private void send(byte[] interest, Pending waiting) {
    if (interest.length > Tlv.MAX_PACKET_SIZE) {
      throw new InputException("the name does not fit in a packet; use a shorter one");
    }
    while (pending.putIfAbsent(Map.entry(waiting.port, waiting.name), waiting) != null) {
      if (++waiting.port == MAX_PORTS) {
        throw new FailureException(
            "over " + MAX_PORTS + " requests for one name wait at one router; lower the rate");
      }
    }
    if (byDeadline.isEmpty() && latestDeadline < clock.now()) {
      // The alarm is overdue only if the lab has skipped time. It would then ring late, so it is
      // set anew.
      alarm.cancel();
    }
    latestDeadline = Math.max(latestDeadline, waiting.deadline);
    byDeadline.add(waiting);
    alarm.ringBy(waiting.deadline);
    ports.send(waiting.port, interest);
  }

  /** Sets the handler of incoming Interests, which may answer with {@link #put}. */
  public void serve(Consumer<Interest> handler) {
    producer = handler;
  }

  /** Sends encoded Data, unless it is too large for a packet. */
  public void put(byte[] data) {
    if (data.length <= Tlv.MAX_PACKET_SIZE) {
      ports.send(0, data);
    }
  }

  /** Handles a frame from the router, which must not be a fragment. */
  public void receive(int port, LinkFrame frame) {
    Packet packet;
    try {
      packet = frame.isIdle() ? null : frame.packet();
    } catch (MalformedPacketException e) {
      return;
    }
    if (packet instanceof Data data) {
      onData(port, new Answer.Received(data, frame.headers().congestionMark > 0));
    } else if (packet instanceof Interest interest && frame.headers().isNack()) {
      onNack(port, interest, frame.headers().nackReason);
    } else if (packet instanceof Interest interest) {
      producer.accept(interest);
    }
  }

  private void onData(int port, Answer.Received answer) {
    Name name = answer.data().name();
    for (int size = name.size(); size >= 0; size--) {
      Pending waiting = pending.get(Map.entry(port, name.prefix(size)));
      if (waiting != null && (size == name.size() || waiting.canBePrefix)) {
        settle(waiting, answer);
        return;
      }
    }
  }

  private void onNack(int port, Interest interest, int reason) {
    Pending waiting = pending.get(Map.entry(port, interest.name()));
    if (waiting != null && waiting.nonce == interest.nonce()) {
      String words =
          switch (reason) {
            case NackReason.NO_ROUTE -> "no route";
            case NackReason.CONGESTION -> "congestion";
            case NackReason.DUPLICATE -> "a forwarding loop";
            default -> "refused";
          };
      settle(waiting, new Answer.Missed(true, words));
    }
  }

  private void expire() {
    while (!byDeadline.isEmpty() && byDeadline.first().deadline <= clock.now()) {
      settle(byDeadline.first(), TIMED_OUT);
    }
    if (!byDeadline.isEmpty()) {
      alarm.ringBy(byDeadline.first().deadline);
    }
  }

  private void settle(Pending waiting, Answer answer) {
    pending.remove(Map.entry(waiting.port, waiting.name));
    byDeadline.remove(waiting);
    waiting.then.accept(answer);
  }
}
