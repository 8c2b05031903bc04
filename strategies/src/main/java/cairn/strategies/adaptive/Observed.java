package cairn.strategies.adaptive;

import java.util.List;
import java.util.Map;

/**
 * The requests of one round, over the whole domain.
 *
 * @param grain the requests that one counted request stands for, on average; 1 unless sampled
 */
record Observed(Map<Item, Long> requests, double grain, double seconds) {
  /** The names that were asked for so many times while they had no copy, and their later rate. */
  record Cohort(int misses, int names, double rate) {}

  /** The names that were asked for and have no copy. */
  List<Item> unheld() {
    return requests.keySet().stream().filter(item -> item.copies.isEmpty()).toList();
  }

  /** The share of these names that were asked for more than once. */
  double repeatShare(List<Item> items) {
    return items.stream().filter(item -> requests.getOrDefault(item, 0L) >= 2 * grain).count()
        / Math.max(1.0, items.size());
  }

  /** The share of these names' requests that were not their first. */
  double repeatedRequestShare(List<Item> items) {
    long all = items.stream().mapToLong(item -> requests.getOrDefault(item, 0L)).sum();
    return all == 0 ? 0 : 1 - items.size() * grain / all;
  }

  /** One name with twice the misses is added, so that a flash crowd is provided for. */
  Cohort cohort(List<Item> unheld, int misses, double horizonSeconds) {
    int names = 1;
    double later = misses;
    for (Item item : unheld) {
      long count = requests.getOrDefault(item, 0L);
      if (count >= misses * grain) {
        names++;
        later += count - misses * grain;
      }
    }
    // A name joins halfway through the round, on average.
    double measured = later / names / Math.max(1, seconds / 2);
    return new Cohort(misses, names, Math.max(measured, misses / horizonSeconds));
  }
}
