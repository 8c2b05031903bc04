package cairn.strategies.popularity;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.Words;
import cairn.strategies.RunningDomain;
import cairn.strategies.coordination.Directory;
import cairn.strategies.coordination.DirectoryChanges;
import cairn.strategies.coordination.MessageType;
import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.marking.KeyRate;
import cairn.strategies.messages.MessageWriter;
import cairn.strategies.placement.Algorithm;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TreeStrategyTest {
  private static final int GATE = 1;
  private static final int LEAF = 2;

  private final RunningDomain routers =
      new RunningDomain(RunningDomain.diamond(), "asymp-opt")
          .wants("a", "/o/a1", "/o/a2", "/o/a3")
          .wants("b", "/o/b1", "/o/b2", "/o/b3")
          .play(4);

  private static byte[] echo(int gateway, byte[] profile) {
    return new MessageWriter(MessageType.ECHO)
        .number(gateway)
        .number(0)
        .number(0)
        .number(LEAF)
        .bytes(profile)
        .toBytes();
  }

  private static byte[] profile(int names) {
    List<Profile.Flow> flows =
        IntStream.range(0, names)
            .mapToObj(key -> new Profile.Flow(new KeyRate(key, 1, 1e6), Profile.NONE))
            .toList();
    return new Profile(0, 0, 1e6, flows).toBytes();
  }

  @Test
  void aMalformedOrOversizedProfileIsRefusedCountedAndChangesNothing() {
    byte[] good = profile(3);
    for (byte[] bad :
        List.of(
            new byte[0],
            new byte[] {9},
            echo(GATE, Arrays.copyOf(good, good.length - 1)),
            echo(2, good),
            echo(GATE, profile(257)))) {
      assertThat(routers.isRefused("a", "mid", bad)).isTrue();
      routers.assertHoldsThePlanOf(Algorithm.ASYMP_OPT);
    }
    assertThat(routers.isRefused("a", "mid", echo(GATE, profile(256)))).isFalse();
  }

  @Test
  void onlyTheParentsDecisionCounts() {
    Directory taken =
        new Directory.Builder().add(SegmentRanges.keyOfRange(Name.of("/o/a1")), 1, 0).build();
    byte[] decision =
        new MessageWriter(MessageType.WAVE)
            .number(GATE)
            .number(0)
            .number(100)
            .number(100)
            .number(0)
            .bytes(DirectoryChanges.between(Directory.EMPTY, taken))
            .toBytes();

    assertThat(routers.isRefused("b", "a", decision)).isFalse();
    routers.assertHolds("a", "/o/a1");

    assertThat(routers.isRefused("mid", "a", decision)).isFalse();
    assertThat(routers.marks("a")).containsOnlyKeys("/o/a2");
    routers.play(2).assertHolds("a", "/o/a1");
  }

  @ParameterizedTest
  @EnumSource(names = {"TOP_DOWN", "ASYMP_OPT"})
  void aGeneratedTreeSettlesOnThePlan(Algorithm algorithm) {
    Random random = new Random(4);
    NetworkBuilder tree = new NetworkBuilder().router("r0", 1);
    for (int i = 1; i < 12; i++) {
      tree.router("r" + i, random.nextInt(2))
          .link("r" + random.nextInt(i), "r" + i, Duration.ofMillis(1), 1);
    }
    Network network = tree.origin(Name.of("/o"), "r0", Duration.ofMillis(2)).build();
    RunningDomain generated = new RunningDomain(network, Words.of(algorithm));
    IntStream.range(1, 12)
        .filter(router -> network.linksAt(router).length == 1)
        .forEach(leaf -> generated.wants("r" + leaf, "/o/1", "/o/2", "/o/3", "/o/4", "/o/5"));
    generated.play(6).assertHoldsThePlanOf(algorithm);
  }
}
