package cairn.strategies.published;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Measures the path from this router to a name's producer, and sends probes along it. A probe is a
 * message that travels hop by hop until it meets a copy or the origin; the reply tells the routers
 * that wait for it what a copy of their own would save. If the origin is unknown, the producer
 * counts as one hop and one millisecond away.
 */
final class PathToProducer {
  private static final long UNKNOWN_MICROS = 1000;

  /** A message starts with the hops that the probe has made, or with this if it is a reply. */
  private static final int REPLY = 0;

  private static final int MAX_HOPS = 100;

  /**
   * Is told what a copy here would save: the round trip to where a probe ended, in milliseconds.
   */
  interface Listener {
    void onSaving(Name name, double millis);
  }

  private final @Nullable Domain domain;

  PathToProducer(StrategyContext context) {
    domain = context.domain().orElse(null);
  }

  int hops(Name name) {
    Network.Origin origin = originOf(name);
    return domain == null || origin == null
        ? 1
        : 1 + domain.paths().hops(domain.self(), origin.router());
  }

  /**
   * The one-way delay to the producer. It is at least 1, so that a copy is always worth something.
   */
  long micros(Name name) {
    Network.Origin origin = originOf(name);
    if (domain == null || origin == null) {
      return UNKNOWN_MICROS;
    }
    long nanos = domain.paths().delayNanos(domain.self(), origin.router());
    return Math.max(1, (nanos + origin.delay().toNanos()) / 1000);
  }

  /**
   * Tells the listener what a copy here saves compared with one that is {@code copyMicros} from the
   * producer.
   */
  void report(Name name, long copyMicros, Listener listener) {
    listener.onSaving(name, 2 * Math.max(1, micros(name) - copyMicros) / 1000.0);
  }

  /**
   * Starts a probe whose sum begins at this value. The listener is told when the probe has ended.
   */
  void probe(Name name, double sum, Listener listener) {
    passOn(name, sum, 0, List.of(self()), listener);
  }

  /** The hop limit ends a loop, which can form while routers disagree about paths. */
  private void passOn(Name name, double sum, int hops, List<Integer> waiting, Listener listener) {
    Network.Origin origin = originOf(name);
    if (domain == null || origin == null || origin.router() == domain.self()) {
      reply(name, 0, waiting, listener);
    } else if (hops < MAX_HOPS) {
      send(domain.paths().nextHop(domain.self(), origin.router()), hops + 1, sum, waiting, name);
    }
  }

  private int self() {
    return domain == null ? Network.NONE : domain.self();
  }

  private void reply(Name name, long micros, List<Integer> waiting, Listener listener) {
    for (int router : waiting) {
      if (router == self()) {
        report(name, micros, listener);
      } else {
        send(router, REPLY, (double) micros, List.of(), name);
      }
    }
  }

  private void send(int router, int hops, double number, List<Integer> waiting, Name name) {
    ByteBuffer message =
        ByteBuffer.allocate(2 + Double.BYTES + Integer.BYTES * waiting.size() + name.byteSize());
    message.put((byte) hops).putDouble(number).put((byte) waiting.size());
    waiting.forEach(message::putInt);
    requireNonNull(domain).send(router, message.put(name.toBytes()).array());
  }

  /**
   * Handles a probe or a reply. A probe adds up how much of the name each router holds, and ends
   * where the sum passes 1. If {@code joins} is set, this router waits for the reply of a probe
   * that passes it.
   */
  void onMessage(byte[] bytes, ToDoubleFunction<Name> holding, boolean joins, Listener listener) {
    ByteBuffer message = ByteBuffer.wrap(bytes);
    int hops = message.get();
    double number = message.getDouble();
    checkArgument(hops >= 0 && number >= 0, "not a probe or a reply");
    List<Integer> waiting = new ArrayList<>();
    for (int left = Byte.toUnsignedInt(message.get()); left > 0; left--) {
      waiting.add(message.getInt());
    }
    Name name = Name.fromBytes(Arrays.copyOfRange(bytes, message.position(), bytes.length));
    double sum = number + holding.applyAsDouble(name);
    if (hops == REPLY) {
      report(name, (long) number, listener);
    } else if (sum > 1) {
      reply(name, micros(name), waiting, listener);
    } else {
      if (joins) {
        waiting.add(self());
      }
      passOn(name, sum, hops, waiting, listener);
    }
  }

  private Network.@Nullable Origin originOf(Name name) {
    Network.Origin origin = domain == null ? null : domain.originOf(name, domain.self());
    return domain != null && origin != null && domain.isLive(origin.router()) ? origin : null;
  }
}
