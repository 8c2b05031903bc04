package cairn.forwarder.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.TestNetwork;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.daemon.config.RouterConfig.StaticRoute;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Limit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ConfiguredRoutesTest {
  private static final FaceUri PEER = FaceUri.parse("udp://192.0.2.1");

  private final TestNetwork network = new TestNetwork();
  private final Router router = network.add("r");
  private final Map<FaceUri, Face> faces = Map.of(PEER, network.attachRemote("r").face());
  private final ConfiguredRoutes routes = new ConfiguredRoutes(router.rib(), network.clock());
  private final List<String> done = new ArrayList<>();

  private void changeTo(String prefix, int count) {
    routes.changeTo(
        IntStream.range(0, count)
            .mapToObj(i -> new StaticRoute(Name.of(prefix + "/" + i), PEER, 0))
            .toList(),
        faces,
        () -> done.add(prefix));
  }

  @Test
  void aLargeChangeGoesInSlicesAndALaterOneTakesItsPlace() {
    router.limits().set(Map.of(Limit.ROUTES, 5000L));
    changeTo("/first", 5000);
    routes.finish();
    assertThat(router.rib().size()).isEqualTo(5000);
    changeTo("/second", 5000);
    network.advance(Duration.ofMillis(3));
    assertThat(router.rib().size()).isBetween(1, 4999);
    changeTo("/third", 5000);
    network.advance(Duration.ofSeconds(1));
    assertThat(router.rib().entries().keySet())
        .hasSize(5000)
        .allMatch(Name.of("/third")::isPrefixOf);
    assertThat(done).containsExactly("/first", "/third");
  }

  @Test
  void aSmallChangeIsMadeAtOnceAndKeepsWhatStays() {
    changeTo("/p", 3);
    List<Name> changed = new ArrayList<>();
    router.rib().addListener(changed::add);
    changeTo("/p", 2);
    assertThat(changed).containsExactly(Name.of("/p/2"));
  }
}
