package cairn.strategies.onpath;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.core.plugin.loading.Catalogue;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Lines of real routers, r0 nearest the consumer. */
class OnPathTest {
  private static final Catalogue CATALOGUE = Catalogue.load(List.of());
  private static final int NAMES = 2000;

  @Test
  void noneStoresNowhereAndLceAtEveryCache() {
    assertThat(holdersAfterFetch(line("none", 5, 0, 5), "r0")).isEmpty();
    assertThat(holdersAfterFetch(line("lce", 5, 0, 5), "r0")).containsExactly("r0", "r2");
  }

  @Test
  void lcdMovesOneCacheDownWithEachRequest() {
    TestDomain domain = line("lcd", 5, 5, 0, 5, 0);
    assertThat(holdersAfterFetch(domain, "r0")).containsExactly("r3");
    assertThat(holdersAfterFetch(domain, "r0")).containsExactly("r1", "r3");
    assertThat(holdersAfterFetch(domain, "r0")).containsExactly("r0", "r1", "r3");
    assertThat(domain.originFetches()).isEqualTo(1);
  }

  @Test
  void edgeNeitherAsksNorFillsLaterCaches() {
    TestDomain domain = line("edge", 0, 5, 5, 5);
    assertThat(holdersAfterFetch(domain, "r2")).containsExactly("r2");
    assertThat(holdersAfterFetch(domain, "r0")).containsExactly("r1", "r2");
    assertThat(domain.originFetches()).isEqualTo(2);
  }

  @Test
  void cl4mPicksTheMostCentralCacheBelowTheServer() {
    TestDomain domain = line("cl4m", 5, 5, 5, 5, 5);
    assertThat(holdersAfterFetch(domain, "r0")).containsExactly("r2");
    assertThat(holdersAfterFetch(domain, "r0")).containsExactly("r1", "r2");
  }

  @Test
  void cl4mBreaksATieTowardsTheConsumer() {
    assertThat(holdersAfterFetch(line("cl4m", 5, 5, 0, 5, 5), "r0")).containsExactly("r1");
  }

  @Test
  void aggregatedRequestIsDecidedOnItsOwnPath() {
    TestDomain domain = line("edge", 5, 5, 5);
    domain.attach("r0").ask("/o/x");
    domain.advance(Duration.ofMillis(5));
    assertThat(holdersAfterFetch(domain, "r1")).containsExactly("r0", "r1");
    assertThat(domain.originFetches()).isEqualTo(1);
  }

  @Test
  void bernoulliStoresItsShare() {
    assertShares(line("{name: bernoulli, p: 0.3}", 5, 0, 5), 0.3, 0, 0.3);
  }

  @Test
  void lcprobCountsRoutersWithoutAStoreToo() {
    assertShares(line("lcprob", 5, 0, 5, 5), 0.25, 0, 0.25, 0.25);
  }

  @Test
  void randomChoiceStoresOnceAndEvenly() {
    TestDomain domain = line("random-choice", 5, 0, 5, 5);
    assertThat(assertShares(domain, 1 / 3.0, 0, 1 / 3.0, 1 / 3.0)).containsOnly(1);
  }

  @Test
  void probcacheFollowsItsFormula() {
    TestDomain domain = line("{name: probcache, time-window: 4}", 40, 0, 10, 20);
    assertShares(domain, 40 / 160.0, 0, 50 / 40.0 * 2 / 3, 70 / 80.0 / 3);
  }

  @Test
  void probcachePlusCountsTheRouterJustAbove() {
    TestDomain domain = line("{name: probcache-plus, time-window: 4}", 40, 0, 10, 20);
    assertShares(domain, 40 / 160.0, 0, 70 / 40.0 * 8 / 27, 70 / 80.0 / 27);
  }

  @Test
  void probcachePlusCountsAServingCache() {
    // r0 has x = 1, c = 2 and N = 1 + 3, so 4 / (4 × 1) × (1/2)² of r1's hits are stored.
    TestDomain domain = line("{name: probcache-plus, time-window: 4}", 1, 3);
    int stored = 0;
    for (int i = 0; i < NAMES; i++) {
      String name = "/o/" + i;
      while (domain.holders(name).isEmpty()) {
        domain.fetch("r1", name);
      }
      domain.fetch("r0", name);
      stored += domain.holders(name).contains("r0") ? 1 : 0;
    }
    assertThat(stored / (double) NAMES).isCloseTo(0.25, within(0.04));
  }

  /** Checks each router's share of new names, and returns how many copies each name got. */
  private static int[] assertShares(TestDomain domain, double... expected) {
    int[] stored = new int[expected.length];
    int[] copies = new int[NAMES];
    for (int i = 0; i < NAMES; i++) {
      assertThat(domain.fetch("r0", "/o/" + i)).isTrue();
      for (String holder : domain.holders("/o/" + i)) {
        stored[domain.network().indexOf(holder)]++;
        copies[i]++;
      }
    }
    for (int router = 0; router < expected.length; router++) {
      double p = expected[router];
      assertThat(stored[router] / (double) NAMES)
          .as("r%d", router)
          .isCloseTo(p, within(4 * Math.sqrt(p * (1 - p) / NAMES)));
    }
    return copies;
  }

  private static List<String> holdersAfterFetch(TestDomain domain, String router) {
    assertThat(domain.fetch(router, "/o/x")).isTrue();
    return domain.holders("/o/x");
  }

  private static TestDomain line(String strategy, int... capacities) {
    return new TestDomain(
        TestDomain.line(capacities), CATALOGUE.eviction("lru"), CATALOGUE.strategy(strategy), 1);
  }
}
