package cairn.forwarder.daemon;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.TestNetwork;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.Persistency;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class NeighbourDiscoveryTest {
  private final TestNetwork network = new TestNetwork();
  private final Set<Face> configured = new HashSet<>();
  private final NeighbourDiscovery atA = discovery("a");
  private final NeighbourDiscovery atB = discovery("b");

  private NeighbourDiscovery discovery(String router) {
    return new NeighbourDiscovery(
        network.add(router).faces(), network.clock(), configured::contains);
  }

  @BeforeEach
  void join() {
    network.join("a", "b", ofMillis(5));
    network.face("a", "b").setNeighbour(false);
    network.face("b", "a").setNeighbour(false);
    atA.setOn(true);
  }

  private List<Boolean> neighboursAfter(int seconds) {
    network.advance(ofSeconds(seconds));
    return List.of(network.face("a", "b").isNeighbour(), network.face("b", "a").isNeighbour());
  }

  @Test
  void bothOperatorsMustAgreeAndEitherCanWithdraw() {
    assertThat(neighboursAfter(5)).containsExactly(false, false);
    atB.setOn(true);
    assertThat(neighboursAfter(1)).containsExactly(true, true);
    assertThat(neighboursAfter(60)).containsExactly(true, true);
    atB.setOn(false);
    assertThat(neighboursAfter(0)).containsExactly(true, false);
    assertThat(neighboursAfter(13)).containsExactly(false, false);
  }

  @Test
  void aPeerThatOnlySentToThisRouterIsNotTaken() {
    network.face("a", "b").setPersistency(Persistency.ON_DEMAND);
    atB.setOn(true);
    assertThat(neighboursAfter(15)).containsExactly(false, false);
  }

  @Test
  void aConfiguredNeighbourStaysWhenItsOffersEnd() {
    configured.add(network.face("a", "b"));
    atB.setOn(true);
    network.advance(ofSeconds(1));
    atB.setOn(false);
    assertThat(neighboursAfter(15)).containsExactly(true, false);
  }
}
