package cairn.integration.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.util.accounting.Counter;
import java.util.List;

/** Three routers in a line, in virtual time, to feed inputs to. */
final class Domains {
  private static final Catalogue CATALOGUE = Catalogue.load(List.of());

  private Domains() {}

  static TestDomain running(String strategy) {
    return new TestDomain(
        TestDomain.line(2, 2, 2), CATALOGUE.eviction("lru"), CATALOGUE.strategy(strategy), 1);
  }

  static void assertNoStrategyThrew(TestDomain domain) {
    assertThat(domain.total(Counter.STRATEGY_ERRORS)).as("exceptions in strategies").isZero();
  }
}
