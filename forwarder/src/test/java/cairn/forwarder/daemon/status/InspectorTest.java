package cairn.forwarder.daemon.status;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.OneRouter;
import cairn.forwarder.core.store.common.StoreMemory;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The figures that {@code cairn ctl} and the monitor show are those of the router's tables. */
class InspectorTest extends OneRouter {
  private final Inspector inspector = new Inspector(router);
  private final Endpoint producer = upstream("/a", 5);

  private void fetch(String name) {
    consumer.ask(name);
    producer.answer(name);
  }

  @Test
  void statusCountsWhatHappened() {
    fetch("/a/1");
    consumer.ask("/a/1").ask("/a/pending").ask("/nowhere");
    passMillis(2000);
    Reports.Status status = inspector.status();
    assertThat(status.uptimeSeconds()).isEqualTo(2);
    assertThat(status.faces()).isEqualTo(2);
    assertThat(status.routes()).isEqualTo(1);
    assertThat(status.pending()).isEqualTo(1);
    assertThat(status.store().packets()).isEqualTo(1);
    assertThat(status.count(Counter.HITS)).isEqualTo(1);
    assertThat(status.drops()).containsEntry("no_route", 1L).doesNotContainKey("hits");
    assertThat(status.strategies())
        .extracting(Reports.Strategy::hits, Reports.Strategy::misses, Reports.Strategy::stores)
        .containsExactly(tuple(1L, 3L, 1L));
  }

  @Test
  void statusShowsTheStoresLimitsThatAreInForce() {
    router.store().setLimits(3_000_000, 5000);
    assertThat(inspector.status().store())
        .extracting(Reports.Store::capacity, Reports.Store::maxBytes)
        .containsExactly(3_000_000, 5000L);
    router.store().fitInto(new StoreMemory(128 << 20, 4000));
    assertThat(inspector.status().store())
        .extracting(Reports.Store::capacity, Reports.Store::maxBytes)
        .containsExactly(314_572, 4000L);
  }

  @Test
  void eachFaceHasItsOwnCounts() {
    fetch("/a/1");
    consumer.ask("/a/1");
    assertThat(inspector.faces())
        .extracting(
            Reports.Face::scope,
            Reports.Face::inInterests,
            Reports.Face::outInterests,
            Reports.Face::inData,
            Reports.Face::outData)
        .containsExactlyInAnyOrder(
            tuple("local", 2L, 0L, 0L, 2L), tuple("non-local", 0L, 1L, 1L, 0L));
  }

  @Test
  void routesAreListedUnderAPrefixWithTheirTimeLeft() {
    long expiry = router.scheduler().now() + Duration.ofSeconds(3).toNanos();
    router
        .rib()
        .register(
            Name.of("/b/c"),
            new RibRoute(producer.face(), RibRoute.ORIGIN_NLSR, 7, RibRoute.CAPTURE, expiry));
    passMillis(1000);
    assertThat(inspector.routesUnder(Name.of("/b")))
        .containsExactly(
            new Reports.Route(
                "/b/c",
                producer.face().id(),
                producer.face().spec().remoteUri(),
                7,
                "nlsr",
                false,
                true,
                2000L));
    assertThat(inspector.routesUnder(Name.ROOT).limit(1))
        .extracting(Reports.Route::prefix, Reports.Route::expiresInMs)
        .containsExactly(tuple("/a", null));
  }

  @Test
  void namesAreCountedOnlyOnceSomeoneAsksForThem() {
    fetch("/a/early");
    assertThat(inspector.popular(10)).isEmpty();
    fetch("/a/1");
    fetch("/a/2");
    consumer.ask("/a/2");
    assertThat(inspector.popular(1)).containsExactly(new Reports.Popular("/a/2", 2));
  }

  @Test
  void aReportSurvivesJsonWithItsKeysInSnakeCase() throws IOException {
    fetch("/a/1");
    Reports.Status status = inspector.status();
    byte[] json = ReportJson.write(status);
    assertThat(new String(json, UTF_8)).contains("\"uptime_seconds\"").doesNotContain("\"disk\"");
    assertThat(ReportJson.read(json, Reports.Status.class)).isEqualTo(status);
  }
}
