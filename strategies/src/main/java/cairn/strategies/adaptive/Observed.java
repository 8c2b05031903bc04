package cairn.strategies.adaptive;

import java.util.List;
import java.util.Map;

/**
 * The requests of one round, over the whole domain.
 *
 * @param grain the requests that one counted request stands for, on average; 1 unless sampled
 */
record Observed(Map<Item, Long> requests, double grain, double seconds) {
  /** The names that were asked for and have no copy. */
  List<Item> unheld() {
    return requests.keySet().stream().filter(item -> item.copies.isEmpty()).toList();
  }

  /** The requests a second that these names got after their first, on average. */
  double repeatRate(List<Item> items) {
    double repeats =
        items.stream()
            .mapToDouble(item -> requests.getOrDefault(item, 0L) - grain)
            .average()
            .orElse(0);
    // The first request comes halfway through the round, on average.
    return repeats / Math.max(1, seconds / 2);
  }
}
