package cairn.strategies.cooperative;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.StrategyContext;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Waits for an answer from each of some routers, and goes on without those that stay silent. */
final class Gathering<T> {
  private static final Duration LEAST_PATIENCE = Duration.ofSeconds(5);

  /** The longest message takes 150 round trips. */
  private static final int ONE_WAY_TRIPS = 320;

  private final Set<Integer> awaited;
  private final Map<Integer, T> answers = new TreeMap<>();
  private @Nullable Consumer<Map<Integer, T>> then;

  /** Sends the question. {@code then} is called once, later, unless this is cancelled. */
  Gathering(
      StrategyContext context,
      Domain domain,
      Collection<Integer> routers,
      byte[] question,
      Consumer<Map<Integer, T>> then) {
    this.then = then;
    awaited = new TreeSet<>(routers);
    long farthest = 0;
    for (int router : awaited) {
      domain.send(router, question);
      farthest = Math.max(farthest, domain.paths().delayNanos(domain.self(), router));
    }
    context.after(
        awaited.isEmpty() ? Duration.ZERO : LEAST_PATIENCE.plusNanos(ONE_WAY_TRIPS * farthest),
        this::finish);
  }

  void hear(int router, T answer) {
    if (then != null && awaited.remove(router)) {
      answers.put(router, answer);
      if (awaited.isEmpty()) {
        finish();
      }
    }
  }

  void cancel() {
    then = null;
    answers.clear();
  }

  private void finish() {
    Consumer<Map<Integer, T>> next = then;
    Map<Integer, T> heard = new TreeMap<>(answers);
    cancel();
    if (next != null) {
      next.accept(heard);
    }
  }
}
