package cairn.tools.lab.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TallyTest {
  /** Ten answers on daemons, of which a producer is known to have made four. */
  private static Tally countedByDaemons(long storeAnswers, long aggregated, long served) {
    Tally tally = new Tally();
    for (int i = 0; i < 10; i++) {
      tally.sent(0);
      tally.answered(0, 1000, 100, i < 6);
      tally.byRouter.computeIfAbsent("r" + i % 2, key -> new RequestCounts()).answered(1000, i < 6);
    }
    tally.knownOriginFetches = 4;
    tally.hitsByRouter.put("a", storeAnswers / 2);
    tally.hitsByRouter.put("b", storeAnswers - storeAnswers / 2);
    tally.hitBytes = 100 * storeAnswers;
    tally.aggregated = aggregated;
    tally.originFetches = served;
    tally.reconcile();
    return tally;
  }

  @ParameterizedTest
  @CsvSource({"5,1,4,5,4", "10,1,8,5,4", "12,0,8,6,4", "3,1,6,3,6"})
  void daemonsCountersBecomeOneOutcomeForEachAnswer(
      long storeAnswers, long aggregated, long served, long hits, long originFetches) {
    Tally tally = countedByDaemons(storeAnswers, aggregated, served);
    assertThat(List.of(tally.hits(), tally.aggregated, tally.originFetches, tally.originLoad))
        .containsExactly(hits, aggregated, originFetches, originFetches);
    assertThat(tally.hitBytes).isEqualTo(100 * hits);
    assertThat(tally.timeline.at(0).hits).isEqualTo(hits);
    assertThat(tally.byRouter.values().stream().mapToLong(group -> group.hits).sum())
        .isEqualTo(hits);
  }
}
