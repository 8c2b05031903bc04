package cairn.tools.apps.endpoints;

import java.time.Duration;

/** Answers every Interest that a session is sent with a scenario's content. */
public final class Producer {
  private long served;

  /** Each answer waits for {@code delay} there and back. */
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
