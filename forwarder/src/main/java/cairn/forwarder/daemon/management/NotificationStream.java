package cairn.forwarder.daemon.management;

import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.time.Scheduler;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * A notification stream of NFD's, such as {@code faces/events}. Each notification has a sequence
 * number. The latest ones are kept, and each is signed only when an Interest asks for it.
 */
final class NotificationStream {
  private static final int KEPT = 1024;
  private static final int MAX_AWAITED = 64;

  /** The sequence number of an Interest that asks for whichever notification comes next. */
  private static final long ANY = -1;

  private final Name prefix;
  private final Scheduler clock;
  private final ReplySigner replies;
  private final byte[][] recent = new byte[KEPT][];
  private final Map<Long, Long> awaitedUntil = new HashMap<>();
  private long next;
  private long freshUntil;

  NotificationStream(Name prefix, Scheduler clock, ReplySigner replies) {
    this.prefix = prefix;
    this.clock = clock;
    this.replies = replies;
  }

  void post(byte[] content) {
    long number = next++;
    recent[(int) (number % KEPT)] = content;
    freshUntil = clock.now() + TimeUnit.MILLISECONDS.toNanos(ReplySigner.FRESHNESS_MILLIS);
    Long exact = awaitedUntil.remove(number);
    Long any = awaitedUntil.remove(ANY);
    if ((exact != null && exact >= clock.now()) || (any != null && any >= clock.now())) {
      send(number);
    }
  }

  void serve(Interest interest) {
    Name name = interest.name();
    long wanted = ANY;
    if (name.size() == prefix.size() + 1 && name.type(-1) == Tlv.SEQUENCE_NUM) {
      wanted = name.at(-1).numberUpTo(Long.MAX_VALUE);
    } else if (name.size() != prefix.size() || !interest.canBePrefix()) {
      return;
    } else if (next > 0 && (!interest.mustBeFresh() || clock.now() < freshUntil)) {
      wanted = next - 1;
    }
    if (wanted == ANY || (wanted >= next && wanted - next < MAX_AWAITED)) {
      long until = clock.now() + TimeUnit.MILLISECONDS.toNanos(interest.lifetimeMillis());
      awaitedUntil.merge(wanted, until, Math::max);
    } else if (wanted < next && next - wanted <= KEPT) {
      send(wanted);
    }
  }

  private void send(long number) {
    replies.send(
        new DataBuilder(prefix.appendNumber(Tlv.SEQUENCE_NUM, number))
            .content(recent[(int) (number % KEPT)]));
  }
}
