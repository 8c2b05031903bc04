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
 * Flow control for an application on a stream, so that one that reads slowly loses no Data.
 *
 * <p>For each Interest that it lets through, the pacer reserves room in the send queues for the
 * largest possible answer. When there is no room it holds further Interests back, and when it holds
 * too many it stops reading from the socket. The application's own Data and Nacks are never held.
 */
final class InterestPacer {
  /** Interests are held while the application has this much left to read. */
  static final long MAX_UNREAD_BYTES = 256 << 10;

  /** An application with nothing to read may always have this many Interests pending. */
  static final int MIN_WINDOW = 16;

  /** A reservation lapses after one to two periods, because many Interests are never answered. */
  static final long PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(125);

  /** The memory that the largest answer takes in a queue, with a name of usual length. */
  static final int ANSWER_BYTES = Tlv.MAX_PACKET_SIZE + 512;

  private static final int OVERHEAD_BYTES = 64;
  private static final int MAX_RELEASED_AT_ONCE = 256;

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
  private final Alarm periodEnd;
  private final Alarm release;
  private int awaitedThisPeriod;
  private int awaitedLastPeriod;
  private boolean isReading = true;

  InterestPacer(Face face, FaceTable table) {
    this.face = face;
    this.table = table;
    this.context = table.links;
    this.memory = context.budget.newShare();
    this.periodEnd = new Alarm(context.scheduler, this::endPeriod);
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

  /** Ends a reservation, because a Data or a Nack is going to the application. */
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

  /** Releases held Interests if there is room, once the pipeline that is running has ended. */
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
    periodEnd.ringBy(context.scheduler.now() + PERIOD_NANOS);
    table.receiver.receive(face, interest, headers);
  }

  private void endPeriod() {
    context.budget.reserve((long) -ANSWER_BYTES * awaitedLastPeriod);
    awaitedLastPeriod = awaitedThisPeriod;
    awaitedThisPeriod = 0;
    if (awaitedLastPeriod > 0) {
      periodEnd.ringBy(context.scheduler.now() + PERIOD_NANOS);
    }
    wake();
  }

  private void release() {
    for (int count = 0; !held.isEmpty() && hasRoom(); count++) {
      if (count == MAX_RELEASED_AT_ONCE) {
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
