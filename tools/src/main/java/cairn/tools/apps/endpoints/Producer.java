package cairn.tools.apps.endpoints;

import java.time.Duration;

/**
 * A scenario's producer, which answers every Interest that reaches its session with {@link
 * Content}.
 */
public final class Producer {
  private long served;

  /** Each answer is held for twice {@code delay}, the one-way delay to the origin. */
  public Producer(Session session, Content content, Duration delay) {
    long roundTrip = 2 * delay.toNanos();
    session.serve(
        interest -> {
          served++;
          byte[] data = content.answer(interest, session.clock().now() + roundTrip / 2);
          session.clock().schedule(roundTrip, () -> session.put(data));
        });
  }

  public long served() {
    return served;
  }
}
