package cairn.forwarder.domain;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.accounting.Limits;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.random.RandomGenerator;

/** Sends strategies' messages in segments, a few at a time, and sends lost ones again. */
final class Outbox {
  /** Leaves room in a packet for the longest router names and the signature. */
  static final int SEGMENT_SIZE = 7000;

  static final int SEGMENT = 138;

  private static final int WINDOW = 4;
  private static final int ATTEMPTS = 5;
  private static final int MESSAGE_COST = 1024;

  private final ControlChannel channel;
  private final Counters counters;
  private final Limits limits;

  /** The transfers of each array, which is equal only to itself. */
  @SuppressWarnings("ArrayAsKeyOfSetOrMap")
  private final Multiset<byte[]> underWay = HashMultiset.create();

  private long nextId;
  private long heldBytes;

  Outbox(ControlChannel channel, Counters counters, Limits limits, RandomGenerator random) {
    this.channel = channel;
    this.counters = counters;
    this.limits = limits;
    // A restarted router must not use the ids that its peers remember.
    this.nextId = random.nextInt(Integer.MAX_VALUE);
  }

  static int segmentsOf(int size) {
    return Math.max(1, (size + SEGMENT_SIZE - 1) / SEGMENT_SIZE);
  }

  void send(int router, int topic, byte[] message) {
    if (message.length > Domain.MAX_MESSAGE_SIZE
        || heldBytes + costOf(message) > limits.get(Limit.MESSAGES)) {
      counters.warn(
          Counter.MESSAGES_REFUSED,
          () ->
              "did not send a message of "
                  + message.length
                  + " bytes: it is over 4 MiB or limits.messages");
      return;
    }
    heldBytes += costOf(message);
    underWay.add(message);
    Transfer transfer = new Transfer(router, topic, nextId++, message);
    for (int i = 0; i < WINDOW; i++) {
      transfer.sendNext();
    }
  }

  /** One message for many routers is held once. */
  private long costOf(byte[] message) {
    return (long) MESSAGE_COST + (underWay.contains(message) ? 0 : message.length);
  }

  private final class Transfer {
    private final int router;
    private final int topic;
    private final long id;
    private final byte[] message;
    private int started;
    private int acknowledged;
    private boolean over;

    Transfer(int router, int topic, long id, byte[] message) {
      this.router = router;
      this.topic = topic;
      this.id = id;
      this.message = message;
    }

    void sendNext() {
      if (!over && started < segmentsOf(message.length)) {
        attempt(started++, 1);
      }
    }

    private void attempt(int index, int attempt) {
      int from = index * SEGMENT_SIZE;
      int length = Math.min(SEGMENT_SIZE, message.length - from);
      TlvWriter segment =
          new TlvWriter(length + 32)
              .varNumber(Integer.toUnsignedLong(topic))
              .varNumber(id)
              .varNumber(message.length)
              .varNumber(index);
      segment.header(SEGMENT, length).raw(message, from, length);
      channel.call(
          router,
          ControlChannel.Port.MESSAGE,
          segment,
          reply -> onAcknowledged(),
          () -> onTimeout(index, attempt));
    }

    private void onAcknowledged() {
      if (++acknowledged == segmentsOf(message.length)) {
        finish();
      }
      sendNext();
    }

    private void onTimeout(int index, int attempt) {
      if (!over && attempt < ATTEMPTS) {
        attempt(index, attempt + 1);
      } else if (!over) {
        counters.count(Counter.MESSAGES_LOST);
        finish();
      }
    }

    private void finish() {
      over = true;
      underWay.remove(message);
      heldBytes -= costOf(message);
    }
  }
}
