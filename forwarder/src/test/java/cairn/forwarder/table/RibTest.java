package cairn.forwarder.table;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.accounting.Counter;
import cairn.forwarder.accounting.Limit;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.face.Face;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RibTest {
  private final TestDomain domain =
      new TestDomain(TestDomain.line(0), Plugins.LRU, Plugins.STORE_ALL, 1);
  private final Router router = domain.router("r0");
  private final Face parent = domain.attach("r0").face();
  private final Face child = domain.attach("r0").face();

  private void register(String prefix, Face face, long cost, int flags, long expiresAt) {
    router
        .rib()
        .register(Name.of(prefix), new RibRoute(face, RibRoute.ORIGIN_APP, cost, flags, expiresAt));
  }

  private List<Face> hops(String name) {
    return router.fib().lookup(Name.of(name)).stream().map(NextHop::face).toList();
  }

  @Test
  void childrenInheritUnlessTheyCapture() {
    register("/a/open", child, 50, 0, RibRoute.NEVER);
    register("/a/closed", child, 50, RibRoute.CAPTURE, RibRoute.NEVER);
    register("/a", parent, 1, RibRoute.CHILD_INHERIT, RibRoute.NEVER);
    assertThat(hops("/a/open/1")).containsExactly(parent, child);
    assertThat(hops("/a/closed/1")).containsExactly(child);
    parent.close();
    assertThat(hops("/a/open/1")).containsExactly(child);
    assertThat(hops("/a/other")).isEmpty();
  }

  @Test
  void aRouteExpiresUnlessRenewed() {
    register("/a", parent, 0, 0, 1000);
    register("/b", parent, 0, 0, 1000);
    register("/b", parent, 0, 0, 5000);
    domain.clock().runUntil(2000);
    assertThat(hops("/a")).isEmpty();
    assertThat(hops("/b")).containsExactly(parent);
    domain.clock().runUntil(5000);
    assertThat(hops("/b")).isEmpty();
  }

  @Test
  void aManualHopOutlivesRibChangesButNotItsFace() {
    router.fib().add(Name.of("/a"), child, 9);
    register("/a", parent, 1, 0, RibRoute.NEVER);
    assertThat(hops("/a")).containsExactly(parent, child);
    child.close();
    register("/b", child, 1, 0, RibRoute.NEVER);
    assertThat(hops("/a")).containsExactly(parent);
    assertThat(hops("/b")).isEmpty();
  }

  @Test
  void routesOverTheLimitAreRefused() {
    router.limits().set(Map.of(Limit.ROUTES, (long) router.rib().size()));
    assertThat(router.rib().register(Name.of("/a"), RibRoute.fixed(parent, 0))).isFalse();
    assertThat(router.counters().get(Counter.ROUTES_FULL)).isEqualTo(1);
  }
}
