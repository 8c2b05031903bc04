package cairn.strategies.cooperative;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.Name;
import cairn.strategies.RunningDomain;
import cairn.strategies.demand.NameRate;
import cairn.strategies.messages.MessageWriter;
import cairn.strategies.placement.Algorithm;
import cairn.strategies.placement.Dicc;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CooperativeTest {
  private static RunningDomain settled(String strategy) {
    return new RunningDomain(RunningDomain.diamond(), strategy)
        .wants("a", "/o/a1", "/o/a2", "/o/a3")
        .wants("b", "/o/b1", "/o/b2", "/o/b3")
        .play(6);
  }

  private static byte[] report(int names) {
    List<NameRate> demand =
        IntStream.range(0, names).mapToObj(i -> new NameRate(Name.of("/o/x" + i), 1, 1e6)).toList();
    return new Report(1, 1, List.of(), demand).toBytes();
  }

  @Test
  void aMalformedOrOversizedMessageIsRefusedCountedAndChangesNothing() {
    RunningDomain routers = settled("dicc");
    byte[] good = report(3);
    byte[] heldByNoRouter =
        new Directory(List.of(new Directory.Entry(Name.of("/o/x"), 1, List.of(4))))
            .writeTo(new MessageWriter(Kind.PLAN).number(7));
    byte[] shortStart = new MessageWriter(Kind.DICC_START).number(1).number(1).toBytes();
    for (byte[] bad :
        List.of(
            new byte[0],
            new byte[] {99},
            Arrays.copyOf(good, good.length - 1),
            report(257),
            heldByNoRouter,
            shortStart)) {
      assertThat(routers.isRefused("a", "mid", bad)).isTrue();
    }
    assertThat(routers.isRefused("a", "mid", report(256))).isFalse();
    routers.play(2).assertHoldsThePlanOf(Algorithm.DICC);
  }

  @Test
  void onlyTheCoordinatorsPlanCounts() {
    RunningDomain routers = settled("cooperative-allocation");
    byte[] plan =
        new Directory(List.of(new Directory.Entry(Name.of("/o/x"), 1, List.of(2))))
            .writeTo(new MessageWriter(Kind.PLAN).number(7));
    assertThat(routers.isRefused("b", "a", plan)).isFalse();
    routers.assertHolds("a", "/o/a1");
    assertThat(routers.isRefused("mid", "a", plan)).isFalse();
    assertThat(routers.marks("a")).containsOnlyKeys("/o/x");
    routers.play(2).assertHolds("a", "/o/a1");
  }

  @Test
  void everyCacheTakesPartInDiccsIterations() {
    RunningDomain routers = settled("dicc");
    assertThat(routers.domain.network().names())
        .allMatch(router -> routers.counter(router, "iterations") > Dicc.DEFAULT_ITERATIONS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"dicc", "cooperative-allocation", "nearest-replica"})
  void aMissGoesToACopyOffThePath(String strategy) {
    RunningDomain routers =
        new RunningDomain(RunningDomain.diamond(), strategy).wants("a", "/o/a1");
    if (!strategy.equals("nearest-replica")) {
      routers.wants("a", "/o/a1", "/o/a2", "/o/a3").wants("b", "/o/b1", "/o/b2", "/o/b3");
    }
    routers.play(4);
    assertThat(routers.domain.holders("/o/a1")).containsExactly("a");
    int before = routers.domain.originFetches();
    assertThat(routers.domain.fetch("b", "/o/a1")).isTrue();
    assertThat(routers.domain.originFetches()).isEqualTo(before);
  }

  @Test
  void aRequestForADeadHoldersNameIsStillAnswered() {
    RunningDomain routers = settled("dicc");
    routers.domain.kill("a");
    Endpoint consumer = routers.domain.attach("b").ask("/o/a1");
    routers.domain.advance(Duration.ofSeconds(4));
    assertThat(consumer.data()).containsExactly("/o/a1");
  }

  @Test
  void randomAllocationHoldsEveryNameThatFits() {
    RunningDomain routers = settled("random-allocation");
    routers.assertHoldsThePlanOf(Algorithm.RANDOM_ALLOCATION);
    int before = routers.domain.originFetches();
    assertThat(routers.play(1).domain.originFetches()).isEqualTo(before);
  }

  @Test
  void aCoordinatorPlansGreedyForSeveralGateways() {
    Duration hop = Duration.ofMillis(1);
    Network network =
        new NetworkBuilder()
            .router("x", 1)
            .router("y", 1)
            .link("x", "y", hop, 1)
            .origin(Name.of("/x"), "x", hop)
            .origin(Name.of("/y"), "y", hop)
            .build();
    RunningDomain routers =
        new RunningDomain(network, "greedy")
            .wants("x", "/x/1", "/y/2")
            .wants("y", "/y/2", "/x/1")
            .play(4);
    routers.assertHoldsThePlanOf(Algorithm.GREEDY);
    assertThat(routers.counter("y", "plans")).isPositive();
  }
}
