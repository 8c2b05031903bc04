package cairn.forwarder.core.face;

import cairn.forwarder.core.link.LinkContext;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.QueueBudget;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.Alarm;
import java.util.ArrayDeque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Holds an application's Interests back while there might be no room for their Data, so that one
 * that reads slowly loses nothing. Its own Data and Nacks are never held.
 */
final class InterestPacer {
  /** No more is asked for an application that has this much to read. */
  static final long MAX_UNREAD_BYTES = 256 << 10;

  /** It may always wait for this many, whatever the others hold. */
  static final int MIN_WINDOW = 16;

  /** Room is kept for an answer for one to two of these: many Interests never get one. */
  static final long PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(125);

  /** What the largest answer costs in a queue, with a name of usual length. */
  static final int ANSWER_BYTES = Tlv.MAX_PACKET_SIZE + 512;

  private static final int OVERHEAD_BYTES = 64;
  private static final int SLICE = 256;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Held(byte[] interest, @Nullable LinkHeaders headers, long expiresAt) {
    int cost() {
      return interest.length + (headers == null ? 1 : 4) * OVERHEAD_BYTES;
    }
  }

  private final Face face;
  private final FaceTable table;
  private final LinkContext context;
  private final QueueBudget.Share memory;
  private final ArrayDeque<Held> held = new ArrayDeque<>(0);
  private final Alarm ageing;
  private final Alarm release;
  private int awaitedThisPeriod;
  private int awaitedLastPeriod;
  private boolean isReading = true;

  InterestPacer(Face face, FaceTable table) {
    this.face = face;
    this.table = table;
    this.context = table.links;
    this.memory = context.budget.newShare();
    this.ageing = new Alarm(context.scheduler, this::age);
    this.release = new Alarm(context.scheduler, this::release);
  }

  void receive(Interest interest, LinkHeaders headers) {
    if (held.isEmpty() && hasRoom()) {
      pass(interest, headers);
      return;
    }
    long expiresAt = context.scheduler.now() + interest.lifetimeMillis() * 1_000_000;
    Held waiting = new Held(interest.toBytes(), headers.isEmpty() ? null : headers, expiresAt);
    held.add(waiting);
    memory.add(waiting.cost());
    context.counters.count(Counter.INTERESTS_HELD);
    setReading(memory.admits(waiting.cost()));
  }

  /** A Data or a Nack is going to the application. */
  void onAnswer() {
    if (awaitedLastPeriod > 0) {
      awaitedLastPeriod--;
    } else if (awaitedThisPeriod > 0) {
      awaitedThisPeriod--;
    } else {
      return;
    }
    context.budget.reserve(-ANSWER_BYTES);
    wake();
  }

  /** Looks for room again, once the pipeline that is running has ended. */
  void wake() {
    if (!held.isEmpty()) {
      release.ringBy(context.scheduler.now());
    }
  }

  void close() {
    context.budget.reserve((long) -ANSWER_BYTES * (awaitedLastPeriod + awaitedThisPeriod));
    awaitedLastPeriod = 0;
    awaitedThisPeriod = 0;
    memory.add(-memory.bytes());
    held.clear();
    setReading(true);
  }

  private boolean hasRoom() {
    long unread = face.link().queuedBytes();
    long awaited = (long) awaitedLastPeriod + awaitedThisPeriod;
    return (unread == 0 && awaited < MIN_WINDOW)
        || (unread < MAX_UNREAD_BYTES
            && context.budget.canReserve(unread + awaited * ANSWER_BYTES, ANSWER_BYTES));
  }

  private void pass(Interest interest, LinkHeaders headers) {
    awaitedThisPeriod++;
    context.budget.reserve(ANSWER_BYTES);
    ageing.ringBy(context.scheduler.now() + PERIOD_NANOS);
    table.receiver.receive(face, interest, headers);
  }

  private void age() {
    context.budget.reserve((long) -ANSWER_BYTES * awaitedLastPeriod);
    awaitedLastPeriod = awaitedThisPeriod;
    awaitedThisPeriod = 0;
    if (awaitedLastPeriod > 0) {
      ageing.ringBy(context.scheduler.now() + PERIOD_NANOS);
    }
    wake();
  }

  private void release() {
    for (int count = 0; !held.isEmpty() && hasRoom(); count++) {
      if (count == SLICE) {
        wake();
        break;
      }
      Held next = held.remove();
      memory.add(-next.cost());
      if (next.expiresAt() > context.scheduler.now()) {
        LinkHeaders headers = next.headers();
        pass(Interest.decode(next.interest()), headers == null ? new LinkHeaders() : headers);
      }
    }
    setReading(memory.admits(ANSWER_BYTES));
  }

  private void setReading(boolean reading) {
    if (isReading != reading) {
      isReading = reading;
      face.transport().setReading(reading);
    }
  }
}
