package cairn.forwarder.domain.messaging;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.accounting.Limits;
import cairn.forwarder.util.time.Scheduler;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Reassembles the messages that strategies on other routers send through an {@link Outbox}, and
 * delivers each once.
 */
public final class Inbox implements ControlChannel.Service {
  /** Takes a whole message. The topic tells which strategy it is for. */
  public interface Receiver {
    void onMessage(int topic, int from, byte[] message);
  }

  private static final int REMEMBERED_MESSAGES = 8192;
  private static final long REASSEMBLY_TIMEOUT_NANOS = TimeUnit.SECONDS.toNanos(30);

  private static final byte[] ACKNOWLEDGED = new byte[0];

  private record Key(int from, long id) {}

  private final Scheduler clock;
  private final Limits limits;
  private final Receiver receiver;
  private final Map<Key, PartialMessage> partials = new HashMap<>();
  private final Set<Key> delivered = new LinkedHashSet<>();
  private long heldBytes;

  public Inbox(Scheduler clock, Limits limits, Receiver receiver) {
    this.clock = clock;
    this.limits = limits;
    this.receiver = receiver;
  }

  @Override
  public byte[] serve(int from, TlvReader payload) {
    int topic = (int) payload.varNumber();
    Key key = new Key(from, payload.varNumber());
    long size = payload.varNumber();
    long index = payload.varNumber();
    byte[] segment = payload.expect(Outbox.SEGMENT).value();
    if (size < 0 || size > Domain.MAX_MESSAGE_SIZE) {
      throw new MalformedPacketException("the message is over 4 MiB");
    }
    if (index < 0
        || index >= Outbox.segmentsOf((int) size)
        || segment.length != Math.min(Outbox.SEGMENT_SIZE, size - index * Outbox.SEGMENT_SIZE)) {
      throw new MalformedPacketException("a segment does not fit its message");
    }
    byte[] whole =
        delivered.contains(key)
            ? null
            : segment.length == size ? segment : collect(key, (int) size, (int) index, segment);
    if (whole != null) {
      delivered.add(key);
      if (delivered.size() > REMEMBERED_MESSAGES) {
        delivered.remove(delivered.iterator().next());
      }
      receiver.onMessage(topic, from, whole);
    }
    return ACKNOWLEDGED;
  }

  private byte @Nullable [] collect(Key key, int size, int index, byte[] segment) {
    PartialMessage partial = partials.get(key);
    if (partial == null) {
      List.copyOf(partials.keySet()).stream().filter(this::isAbandoned).forEach(this::forget);
      if (heldBytes + size + Outbox.OVERHEAD_BYTES > limits.get(Limit.MESSAGES)) {
        throw new MalformedPacketException("messages under way are over limits.messages");
      }
      partial = new PartialMessage(size);
      partials.put(key, partial);
      heldBytes += size + Outbox.OVERHEAD_BYTES;
    } else if (partial.bytes.length != size) {
      throw new MalformedPacketException("the segments of a message disagree on its size");
    }
    System.arraycopy(segment, 0, partial.bytes, index * Outbox.SEGMENT_SIZE, segment.length);
    partial.arrived.set(index);
    partial.lastProgress = clock.now();
    if (partial.arrived.cardinality() < Outbox.segmentsOf(size)) {
      return null;
    }
    forget(key);
    return partial.bytes;
  }

  private boolean isAbandoned(Key key) {
    return clock.now() - requireNonNull(partials.get(key)).lastProgress > REASSEMBLY_TIMEOUT_NANOS;
  }

  private void forget(Key key) {
    heldBytes -= requireNonNull(partials.remove(key)).bytes.length + Outbox.OVERHEAD_BYTES;
  }

  private static final class PartialMessage {
    final byte[] bytes;
    final BitSet arrived = new BitSet();
    long lastProgress;

    PartialMessage(int size) {
      bytes = new byte[size];
    }
  }
}
