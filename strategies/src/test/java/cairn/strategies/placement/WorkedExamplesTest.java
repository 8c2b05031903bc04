package cairn.strategies.placement;

import static cairn.strategies.placement.Instances.contents;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.Name;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The examples that the papers work through, and the cases in which their printed rules fail. */
class WorkedExamplesTest {
  private static final Duration UNIT = Duration.ofMillis(1);
  private static final Name PREFIX = Name.of("/o");

  /** Li's figure 2 and table 1: three routers in a chain, and four end nodes that ask alike. */
  private static Problem li(int... ratesAtR6) {
    NetworkBuilder tree = new NetworkBuilder();
    IntStream.rangeClosed(1, 7).forEach(i -> tree.router("R" + i, 1));
    int[] parents = {1, 2, 1, 2, 3, 3};
    IntStream.range(0, parents.length)
        .forEach(i -> tree.link("R" + parents[i], "R" + (i + 2), UNIT, 1));
    List<String> lines = new ArrayList<>();
    for (int router = 4; router <= 7; router++) {
      int[] rates = router == 6 ? ratesAtR6 : new int[] {20, 10, 8, 6, 5, 4};
      for (int k = 0; k < rates.length; k++) {
        lines.add("R%d /o/O%d %d".formatted(router, k + 1, rates[k]));
      }
    }
    return Instances.of(
        tree.origin(PREFIX, "R1", UNIT.multipliedBy(8)).build(), Routing.ON_PATH, lines);
  }

  @Test
  void topDownPutsTheMostPopularAtTheGateway() {
    Problem problem = li(20, 10, 8, 6, 5, 4);
    Placement placement = Algorithm.TOP_DOWN.place(problem);
    assertThat(contents(problem, placement)).isEqualTo("R1=O1 R2=O2 R3=O3 R4=O2 R5=O3 R6=O4 R7=O4");
    assertThat(Outcome.of(problem, placement).hitRatio())
        .isCloseTo(Bound.mostHits(problem), within(1e-4));
  }

  @Test
  void asympOptPutsTheMostPopularAtTheEdge() {
    Problem problem = li(20, 10, 8, 6, 5, 4);
    assertThat(contents(problem, Algorithm.ASYMP_OPT.place(problem)))
        .isEqualTo("R1=O2 R2=O3 R3=O4 R4=O1 R5=O1 R6=O1 R7=O1");
  }

  @Test
  void asympOptFollowsLocalPopularity() {
    Problem problem = li(1, 10, 8, 6, 20, 4);
    assertThat(contents(problem, Algorithm.ASYMP_OPT.place(problem)))
        .isEqualTo("R1=O2 R2=O3 R3=O4 R4=O1 R5=O1 R6=O5 R7=O1");
  }

  @Test
  void twoGatewaysShareARoutersRoomByDemand() {
    Network network =
        new NetworkBuilder()
            .router("a", 0)
            .router("m", 4)
            .router("b", 0)
            .link("a", "m", UNIT, 1)
            .link("m", "b", UNIT, 1)
            .origin(Name.of("/a"), "a", UNIT)
            .origin(Name.of("/b"), "b", UNIT)
            .build();
    Problem problem =
        Instances.of(
            network,
            Routing.ON_PATH,
            List.of("m /a/1 9", "m /a/2 8", "m /a/3 7", "m /a/4 6", "m /b/5 6", "m /b/6 4"));
    assertThat(contents(problem, Algorithm.ASYMP_OPT.place(problem))).isEqualTo("m=1,2,3,5");
  }

  @Test
  void greedyLeavesTheSecondRouterWhatTheFirstMisses() {
    Network network =
        new NetworkBuilder()
            .router("R1", 1)
            .router("R2", 1)
            .link("R1", "R2", UNIT, 1)
            .origin(PREFIX, "R2", UNIT)
            .build();
    Problem problem =
        Instances.of(
            network,
            Routing.ON_PATH,
            List.of("R1 /o/A 1.2", "R1 /o/B 0.8", "R2 /o/A 0.6", "R2 /o/B 0.4"));
    Placement placement = Algorithm.GREEDY.place(problem);
    Outcome outcome = Outcome.of(problem, placement);
    assertThat(contents(problem, placement)).isEqualTo("R1=A R2=B");
    assertThat(outcome.hitRatio()).isCloseTo(0.8, within(1e-9));
    double oneWayWithTheUsersOwnLink = outcome.meanCost() / 2 + 1;
    assertThat(oneWayWithTheUsersOwnLink).isCloseTo(1.47, within(0.005));
    assertThat(contents(problem, Algorithm.GREEDY_LOCAL.place(problem))).isEqualTo("R1=A R2=A");
  }

  /** Banerjee's figure 2, in which each router passes requests to the other. */
  @Test
  void greedyBreaksTheCycleOfTwoCustodians() {
    Network network =
        new NetworkBuilder()
            .router("R1", 1)
            .router("R2", 1)
            .link("R1", "R2", UNIT, 1)
            .origin(Name.of("/f1"), "R1", UNIT)
            .origin(Name.of("/f2"), "R2", UNIT)
            .build();
    Problem problem =
        Instances.of(
            network,
            Routing.ON_PATH,
            List.of("R1 /f1/A 5", "R1 /f2/B 4", "R2 /f1/A 5", "R2 /f2/B 4"));
    assertThat(contents(problem, Algorithm.GREEDY.place(problem))).isEqualTo("R1=A R2=B");
  }

  /**
   * The first choices are those of Yang's figure 2: five objects at one node, three and one at the
   * others.
   */
  @Test
  void cooperativeAllocationMovesTheObjectsOfLeastRegret() {
    Problem problem =
        Instances.of(
            triangle(3, 3, 3),
            Routing.NEAREST_REPLICA,
            List.of(
                "n1 /o/2 50",
                "n1 /o/3 40",
                "n1 /o/4 5",
                "n1 /o/7 30",
                "n1 /o/9 4",
                "n2 /o/1 20",
                "n2 /o/5 20",
                "n2 /o/6 20",
                "n3 /o/8 10"));
    assertThat(contents(problem, Algorithm.COOPERATIVE_ALLOCATION.place(problem)))
        .isEqualTo("n1=2,3,7 n2=1,5,6 n3=4,8,9");
  }

  @Test
  void cooperativeAllocationFillsSpareRoomWithTheCheapestARequest() {
    Problem problem =
        Instances.of(
            triangle(2, 1, 1),
            Routing.NEAREST_REPLICA,
            List.of("n1 /o/a 9", "n2 /o/b 9", "n3 /o/c 3", "n1 /o/c 2"));
    assertThat(contents(problem, Algorithm.COOPERATIVE_ALLOCATION.place(problem)))
        .isEqualTo("n1=a,c n2=b n3=c");
  }

  @Test
  void cooperativeAllocationKeepsTheMostRequestedAPacketWhenNotAllFit() {
    Problem problem =
        Instances.of(
            triangle(2, 1, 0),
            Routing.NEAREST_REPLICA,
            List.of("n1 /o/big 10 2", "n1 /o/dull 3", "n2 /o/hot 8", "n3 /o/huge 99 3"));
    assertThat(contents(problem, Algorithm.COOPERATIVE_ALLOCATION.place(problem)))
        .isEqualTo("n1=big n2=hot");
  }

  @Test
  void routersWithLikeDemandDoNotMoveInStepUnderDicc() {
    List<String> lines = new ArrayList<>();
    IntStream.rangeClosed(1, 3)
        .forEach(
            at ->
                IntStream.rangeClosed(1, 9)
                    .forEach(k -> lines.add("n%d /o/%d %d".formatted(at, k, 20 - k))));
    Problem problem = Instances.of(triangle(3, 3, 3), Routing.NEAREST_REPLICA, lines);
    assertThat(Outcome.of(problem, Algorithm.DICC.place(problem)).hitRatio()).isEqualTo(1);
  }

  private static Network triangle(int first, int second, int third) {
    return new NetworkBuilder()
        .router("n1", first)
        .router("n2", second)
        .router("n3", third)
        .link("n1", "n2", UNIT.multipliedBy(10), 1)
        .link("n2", "n3", UNIT.multipliedBy(12), 1)
        .link("n1", "n3", UNIT.multipliedBy(11), 1)
        .origin(PREFIX, "n1", Duration.ofSeconds(1))
        .build();
  }
}
