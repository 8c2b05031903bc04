package cairn.forwarder.domain.messaging;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.accounting.Limits;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.random.RandomGenerator;

/**
 * Sends a strategy's messages to other routers in segments, a few at a time, and repeats lost
 * segments.
 */
public final class Outbox {
  /** Leaves room in a packet for the longest router names and the signature. */
  static final int SEGMENT_SIZE = 7000;

  static final int SEGMENT = 138;

  private static final int WINDOW = 4;
  private static final int ATTEMPTS = 5;

  /** What each message under way counts against limits.messages, beside its own bytes. */
  static final int OVERHEAD_BYTES = 1024;

  private final ControlChannel channel;
  private final Counters counters;
  private final Limits limits;

  /**
   * Counts the transfers of each message. Arrays compare by identity, which is what is wanted here.
   */
  @SuppressWarnings("ArrayAsKeyOfSetOrMap")
  private final Multiset<byte[]> underWay = HashMultiset.create();

  private long nextId;
  private long heldBytes;

  public Outbox(ControlChannel channel, Counters counters, Limits limits, RandomGenerator random) {
    this.channel = channel;
    this.counters = counters;
    this.limits = limits;
    // A restarted router must not use the ids that its peers remember.
    this.nextId = random.nextInt(Integer.MAX_VALUE);
  }

  static int segmentsOf(int size) {
    return Math.max(1, (size + SEGMENT_SIZE - 1) / SEGMENT_SIZE);
  }

  public void send(int router, int topic, byte[] message) {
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

  /** A message that goes to many routers is in memory once, so its bytes count once. */
  private long costOf(byte[] message) {
    return (long) OVERHEAD_BYTES + (underWay.contains(message) ? 0 : message.length);
  }

  private final class Transfer {
    private final int router;
    private final int topic;
    private final long id;
    private final byte[] message;
    private int started;
    private int acknowledged;
    private boolean isFinished;

    Transfer(int router, int topic, long id, byte[] message) {
      this.router = router;
      this.topic = topic;
      this.id = id;
      this.message = message;
    }

    void sendNext() {
      if (!isFinished && started < segmentsOf(message.length)) {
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
          () -> segment,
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
      if (!isFinished && attempt < ATTEMPTS) {
        attempt(index, attempt + 1);
      } else if (!isFinished) {
        counters.count(Counter.MESSAGES_LOST);
        finish();
      }
    }

    private void finish() {
      isFinished = true;
      underWay.remove(message);
      heldBytes -= costOf(message);
    }
  }
}
