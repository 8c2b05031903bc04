package cairn.strategies.vip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class VipTest {
  private static final Duration DELAY = Duration.ofMillis(1);

  private long state = 1;

  /** The expected transfers are those of VIP-NFD's VipTable (commit edee13b) on these inputs. */
  @Test
  void transfersWhatTheAuthorsCodeDoes() {
    List<Name> objects = Stream.of("/a", "/b", "/c", "/d", "/e").map(Name::of).toList();
    Backlog backlog = new Backlog();
    StringJoiner moved = new StringJoiner(" ");
    for (int slot = 0; slot < 12; slot++) {
      objects.forEach(object -> backlog.add(object, 1 + 4 * draw()));
      for (int link = 0; link < 2; link++) {
        Map<Name, Double> theirs = new HashMap<>();
        objects.forEach(object -> theirs.put(object, backlog.of(object) * draw()));
        Backlog.Count count = backlog.takeFor(theirs, object -> true, 8);
        moved.add(String.format(Locale.ROOT, "%s=%.3f", count.object(), count.vips()));
      }
    }
    assertThat(moved)
        .hasToString(
            "/b=4.176 /d=3.548 /b=4.876 /c=8.000 /d=5.668 /a=8.000 /c=8.000 /b=6.892 /c=5.360"
                + " /e=8.000 /d=8.000 /e=8.000 /e=6.264 /c=7.152 /b=8.000 /d=8.000 /a=8.000"
                + " /a=8.000 /c=8.000 /e=6.820 /a=8.000 /a=6.044 /b=8.000 /e=8.000");
  }

  /** The expected sum is that of VIP-NFD's VipEntry. */
  @Test
  void flowsFadeAsTheAuthorsDo() {
    Flows flows = new Flows(Duration.ofSeconds(1000), 10);
    flows.add(Name.ROOT, 5, 0);
    flows.add(Name.ROOT, 2, Duration.ofSeconds(300).toNanos());
    assertThat(Math.exp(flows.scoreOf(Name.ROOT) - 1)).isCloseTo(2.832568, within(1e-6));
  }

  @Test
  void demandSpreadsOverBothWaysAndEachStoreHoldsWhatFlowsThroughIt() {
    TestDomain domain = diamond();
    askForTwoObjects(domain, 100);
    int fetched = domain.originFetches();
    askForTwoObjects(domain, 100);
    assertThat(domain.originFetches()).isEqualTo(fetched);
    assertThat(List.of(domain.holders("/o/hot"), domain.holders("/o/warm")))
        .containsExactlyInAnyOrder(List.of("left"), List.of("right"));
    assertThat(domain.total(Counter.STRATEGY_ERRORS)).isZero();
  }

  @Test
  void interestsLeaveAWayThatFails() {
    TestDomain domain = diamond();
    askForTwoObjects(domain, 100);
    domain.kill("right");
    domain.advance(Duration.ofSeconds(10));
    askForTwoObjects(domain, 10);
    assertThat(domain.holders("/o/hot")).contains("left");
  }

  @Test
  void aFullStoreAdmitsOnlyAHigherScore() {
    TestDomain domain = run(TestDomain.line(1));
    Stream.of("/o/a", "/o/a", "/o/a", "/o/b", "/o/b").forEach(name -> domain.fetch("r0", name));
    assertThat(domain.holders("/o/a")).containsExactly("r0");
    Stream.of("/o/b", "/o/b").forEach(name -> domain.fetch("r0", name));
    assertThat(domain.holders("/o/b")).containsExactly("r0");
  }

  private static TestDomain diamond() {
    return run(
        new NetworkBuilder()
            .router("edge", 0)
            .router("left", 1)
            .router("right", 1)
            .router("exit", 0)
            .link("edge", "left", DELAY, 1)
            .link("edge", "right", DELAY, 1)
            .link("left", "exit", DELAY, 1)
            .link("right", "exit", DELAY, 1)
            .origin(Name.of("/o"), "exit", DELAY)
            .build());
  }

  private static TestDomain run(Network network) {
    Catalogue catalogue = new Catalogue(List.of(new VipPlugin()));
    return new TestDomain(network, Plugins.LRU, catalogue.strategy("vip"), 1);
  }

  private static void askForTwoObjects(TestDomain domain, int rounds) {
    Endpoint consumer = domain.attach("edge");
    for (int i = 0; i < 3 * rounds; i++) {
      consumer.ask(i % 3 == 0 ? "/o/warm" : "/o/hot");
      domain.advance(Duration.ofMillis(20));
    }
    assertThat(consumer.data()).hasSize(3 * rounds);
  }

  /** Park and Miller's generator, which is the same in any language. */
  private double draw() {
    state = state * 48_271 % 2_147_483_647;
    return state % 1000 / 1000.0;
  }
}
