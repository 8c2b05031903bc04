package cairn.tools.lab.netns;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.network.LinkOptions;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** What a kernel is told, which a machine without root or netem can check too. */
class VethLinkTest {
  private static final Network NETWORK =
      new NetworkBuilder()
          .router("a", 0)
          .router("b", 0)
          .link(
              "a",
              "b",
              Duration.ofMillis(12),
              1,
              LinkOptions.PLAIN.withBandwidth(8_000_000).withQueue(20))
          .build();

  @Test
  void netemDelaysEachWayInTheMiddleAndTheQueueIsAtTheSender() {
    VethLink veth = new VethLink(NETWORK, 0, VethLink.Middle.NETEM);

    assertThat(veth.setUp())
        .contains(
            "tc qdisc replace dev l0e0 root netem limit 1000000 delay 12000us loss 0.000000%",
            "tc qdisc replace dev l0e1 root netem limit 1000000 delay 12000us loss 0.000000%",
            "tc -n r0 qdisc add dev l0 parent 1:1 pfifo limit 20",
            "tc -n r1 qdisc add dev l0 parent 1:1 pfifo limit 20");
    assertThat(veth.lossCommands(0.25))
        .hasSize(2)
        .allMatch(line -> line.endsWith("delay 12000us loss 25.000000%"));
    assertThat(veth.optionsAt(0)).isEqualTo(veth.optionsAt(1));
  }

  @Test
  void withARelayEachRouterTakesTheMiddleForItsPeer() {
    VethLink veth = new VethLink(NETWORK, 0, VethLink.Middle.RELAY);

    assertThat(veth.setUp()).noneMatch(line -> line.contains("netem"));
    assertThat(veth.optionsAt(0).addresses()).containsExactly("10.0.0.1:6363", "10.0.0.2:6363");
    assertThat(veth.optionsAt(1).addresses()).containsExactly("10.0.0.6:6363", "10.0.0.5:6363");
  }
}
