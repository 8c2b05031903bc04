package cairn.forwarder.core.table;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.OneRouter;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.time.SlicedTask;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RibTest extends OneRouter {
  private static final int MANY = 2 * SlicedTask.STEPS + 10;

  private final Rib rib = router.rib();
  private final Fib fib = router.fib();
  private final Face parent = app().face();
  private final Face child = app().face();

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
    network.clock().runUntil(2000);
    assertThat(hops("/a")).isEmpty();
    assertThat(hops("/b")).containsExactly(parent);
    network.clock().runUntil(5000);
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
  void aStrangersRoutesTakeHalfOfTheirShareOfASmallHeap() {
    long heap = 64 << 20;
    router.limits().set(Map.of(), heap);
    Face first = stranger();
    int admitted = fill(first);
    assertThat(admitted * 8000L).isBetween(heap / 100, heap / 16);
    assertThat(fill(stranger())).isBetween(admitted / 2 - 1, admitted / 2 + 1);
    assertThat(fill(parent)).as("an operator's").isEqualTo(1000);
    router.faces().all().stream()
        .filter(face -> !face.spec().isOperator())
        .toList()
        .forEach(Face::close);
    passMillis(100);
    assertThat(fill(stranger())).isEqualTo(admitted);
  }

  private Face stranger() {
    FaceSpec spec = new FaceSpec("test://a", "test://b", true, false, FaceSpec.UNLIMITED);
    return router.faces().add(spec, Persistency.ON_DEMAND, frame -> {});
  }

  /** Registers up to 1,000 prefixes of 8,000 bytes, and returns how many were admitted. */
  private int fill(Face face) {
    Name base = Name.of("/" + "x".repeat(8000));
    int count = 0;
    while (count < 1000
        && rib.register(base.append("%04d".formatted(count)), RibRoute.fixed(face, 0))) {
      count++;
    }
    return count;
  }

  @Test
  void routesOverTheLimitAreRefusedAndRenewalsAreNot() {
    router.limits().set(Map.of(Limit.ROUTES, 1L));
    assertThat(rib.register(Name.of("/a"), RibRoute.fixed(parent, 0))).isTrue();
    assertThat(rib.register(Name.of("/a"), RibRoute.fixed(parent, 1))).isTrue();
    assertThat(rib.register(Name.of("/a"), RibRoute.fixed(child, 0))).isFalse();
    assertThat(count(Counter.ROUTES_FULL)).isOne();
    parent.close();
    assertThat(rib.register(Name.of("/a"), RibRoute.fixed(parent, 0))).isFalse();
    assertThat(fib.size()).isZero();
  }

  @Test
  void aFacesCheapestOriginCountsAndItsOwnRouteBeforeAnInheritedOne() {
    register("/a", parent, 1, RibRoute.CHILD_INHERIT, RibRoute.NEVER);
    register("/a/b", parent, 30, 0, RibRoute.NEVER);
    rib.register(Name.of("/a/b"), RibRoute.fixed(parent, 20));
    assertThat(fib.lookup(Name.of("/a/b"))).containsExactly(new NextHop(parent, 20));
    rib.unregister(Name.of("/a/b"), parent, RibRoute.ORIGIN_STATIC);
    assertThat(fib.lookup(Name.of("/a/b"))).containsExactly(new NextHop(parent, 30));
    assertThat(fib.matchLength(Name.of("/a/b/c"))).isEqualTo(2);
    assertThat(fib.matchLength(Name.of("/b"))).isEqualTo(-1);
  }

  @Test
  void inheritanceNeedsItsFlagAndEndsAtAnAncestorThatCaptures() {
    Face root = app().face();
    register("/", root, 0, RibRoute.CHILD_INHERIT, RibRoute.NEVER);
    register("/a/b/c", child, 9, 0, RibRoute.NEVER);
    register("/a", parent, 1, 0, RibRoute.NEVER);
    assertThat(hops("/a/b/c")).containsExactly(root, child);
    register("/a", parent, 1, RibRoute.CHILD_INHERIT | RibRoute.CAPTURE, RibRoute.NEVER);
    assertThat(hops("/a/b/c")).containsExactly(parent, child);
    rib.unregister(Name.of("/a"), parent, RibRoute.ORIGIN_APP);
    assertThat(hops("/a/b/c")).containsExactly(root, child);
  }

  @Test
  void equalCostsKeepTheirOrderThroughRenewalsAlsoWhereInherited() {
    Face last = app().face();
    register("/a/b", last, -1, 0, RibRoute.NEVER);
    for (Face face : List.of(parent, child, parent)) {
      register("/a", face, 5, RibRoute.CHILD_INHERIT, RibRoute.NEVER);
    }
    assertThat(hops("/a/b")).containsExactly(parent, child, last);
    Stream.of(parent, child, parent).forEach(face -> fib.add(Name.of("/m"), face, 5));
    assertThat(hops("/m")).containsExactly(parent, child);
  }

  @Test
  void aChangePastTheRibHoldsUntilThatRouteIsRenewed() {
    Stream.of(parent, child).forEach(face -> register("/a", face, 5, 0, RibRoute.NEVER));
    fib.remove(Name.of("/a"), parent);
    fib.add(Name.of("/a"), child, 9);
    register("/", parent, 0, 0, RibRoute.NEVER);
    assertThat(fib.lookup(Name.of("/a"))).containsExactly(new NextHop(child, 9));
    Stream.of(parent, child).forEach(face -> register("/a", face, 5, 0, RibRoute.NEVER));
    assertThat(fib.get(Name.of("/a")))
        .containsExactly(new NextHop(parent, 5), new NextHop(child, 5));
  }

  @Test
  void listenersHearOfRealChangesOnly() {
    List<Name> heard = new ArrayList<>();
    Consumer<Name> listener = heard::add;
    rib.addListener(listener);
    register("/a", parent, 0, 0, RibRoute.NEVER);
    register("/a", parent, 0, 0, RibRoute.NEVER);
    rib.unregister(Name.of("/b"), parent, RibRoute.ORIGIN_APP);
    parent.close();
    rib.removeListener(listener);
    register("/c", child, 0, 0, RibRoute.NEVER);
    assertThat(heard).containsExactly(Name.of("/a"), Name.of("/a"));
  }

  @Test
  void prefixesComeInOrderWhileTheTableChanges() {
    Stream.of("/", "/a/1", "/a/3", "/b")
        .forEach(each -> register(each, parent, 0, 0, RibRoute.NEVER));
    Stream.of("/a", "/b", "/c", "/d").forEach(each -> fib.add(Name.of(each), child, 0));
    fib.remove(Name.of("/d"), child);
    assertThat(fib.prefixes().map(Name::toString))
        .containsExactly("/", "/a", "/a/1", "/a/3", "/b", "/c");
    Iterator<Name> under = rib.prefixesUnder(Name.of("/a")).iterator();
    rib.unregister(under.next(), parent, RibRoute.ORIGIN_APP);
    register("/a/2", parent, 0, 0, RibRoute.NEVER);
    assertThat(under).toIterable().containsExactly(Name.of("/a/2"), Name.of("/a/3"));
  }

  @Test
  void aClosedFacesRoutesAreUnusedAtOnceAndGoInSlices() {
    for (int i = 0; i < MANY; i++) {
      register("/a/" + i, child, 0, RibRoute.CAPTURE, RibRoute.NEVER);
      fib.add(Name.of("/m/" + i), child, 0);
    }
    register("/", parent, 9, 0, RibRoute.NEVER);
    assertThat(hops("/a/2000")).containsExactly(child);
    child.close();
    assertThat(rib.size()).isEqualTo(MANY + 1 - SlicedTask.STEPS);
    assertThat(hops("/a/2000")).isEqualTo(hops("/m/2000")).containsExactly(parent);
    passMillis(10);
    assertThat(List.of(rib.size(), fib.size(), rib.entries().size())).containsOnly(1);
    assertThat(List.of(rib.hasRoutes(parent), rib.hasRoutes(child))).containsExactly(true, false);
  }

  @Test
  void manyRoutesExpireInSlices() {
    IntStream.range(0, MANY).forEach(i -> register("/a/" + i, child, 0, 0, 1_000_000));
    passMillis(1);
    assertThat(rib.size()).isEqualTo(MANY - SlicedTask.STEPS);
    passMillis(10);
    assertThat(fib.size()).isZero();
  }
}
