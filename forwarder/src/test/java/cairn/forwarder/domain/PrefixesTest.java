package cairn.forwarder.domain;

import static cairn.forwarder.bench.TestHosts.NO_ROUTE;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.bench.TestHosts;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.domain.routing.PrefixStatus;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Limit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Prefixes follow their producers. */
class PrefixesTest {
  private static final Network LINE = TestHosts.file("a b c d", "a-b b-c c-d").build();
  private static final Duration MOMENT = ofMillis(50);

  private TestHosts hosts = on(LINE);

  private static TestHosts on(Network file) {
    return new TestHosts(file, Plugins.LRU, Plugins.STORE_ALL);
  }

  private static String[] numbered(int count) {
    return IntStream.range(0, count).mapToObj(i -> "/many/" + i).toArray(String[]::new);
  }

  @Test
  void aPrefixLastsAsLongAsItsApplicationAndThenAShorterOneTakesOver() {
    Endpoint producer = hosts.serve("d", "/p/app");
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/p/app")).containsOnly("d");
    producer.face().close();
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/p/app")).containsOnly(NO_ROUTE);
    assertThat(hosts.member("a").prefixes()).isEmpty();
    hosts.serve("a", "/p");
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/p/app")).containsOnly("a");
  }

  @Test
  void aPrefixGoesWithItsRouter() {
    hosts.serve("d", "/p/app", "/q");
    hosts.serve("a", "/p");
    hosts.advance(MOMENT);
    hosts.kill("d");
    hosts.advance(ofSeconds(3));
    assertThat(hosts.answersTo("/p/app")).containsOnly("a");
    assertThat(hosts.answersTo("/q")).containsOnly(NO_ROUTE);
    assertThat(hosts.router("a").rib().routes(Name.of("/q"))).isEmpty();
  }

  @Test
  void aRouterThatRestartsUnnoticedLosesItsPrefixesAndLearnsTheOthers() {
    hosts.serve("a", "/a");
    hosts.serve("c", numbered(300));
    hosts.advance(MOMENT);
    hosts.start("c", LINE);
    hosts.serve("c", "/new");
    hosts.advance(ofMillis(200));
    assertThat(hosts.running())
        .allSatisfy(
            router ->
                assertThat(hosts.member(router).prefixes())
                    .extracting(row -> row.prefix().toString())
                    .containsExactly("/a", "/new"));
    assertThat(hosts.answersTo("/a")).containsOnly("a");
  }

  @Test
  void aPartitionThatHealsCatchesUp() {
    Endpoint gone = hosts.serve("a", "/gone");
    hosts.serve("a", "/stays");
    hosts.advance(MOMENT);
    hosts.setLinkUp("b", "c", false);
    hosts.advance(ofSeconds(5));
    gone.face().close();
    hosts.serve("d", "/new");
    hosts.advance(ofSeconds(60));
    assertThat(hosts.answersTo("/new")).containsExactly(NO_ROUTE, NO_ROUTE, "d", "d");
    hosts.setLinkUp("b", "c", true);
    hosts.advance(ofSeconds(1));
    assertThat(hosts.answersTo("/new")).containsOnly("d");
    assertThat(hosts.answersTo("/stays")).containsOnly("a");
    assertThat(hosts.member("d").prefixCount()).isEqualTo(2);
  }

  @Test
  void theNearestProducerIsUsedAndTheNextTakesOver() {
    Endpoint first = hosts.serve("a", "/p");
    hosts.serve("d", "/p");
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/p")).containsExactly("a", "a", "d", "d");
    assertThat(hosts.member("c").prefixes())
        .extracting(PrefixStatus::router, PrefixStatus::state)
        .containsExactly(
            tuple("d", PrefixStatus.State.NEAREST), tuple("a", PrefixStatus.State.STANDBY));
    first.face().close();
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/p")).containsOnly("d");
  }

  @Test
  void aPinnedOriginWithNoProducerYieldsToAnother() {
    hosts =
        on(
            TestHosts.file("a b c d", "a-b b-c c-d")
                .origin(Name.of("/p"), "a", ofMillis(5))
                .origin(Name.of("/p"), "d", ofMillis(5))
                .build());
    hosts.announce("d");
    Endpoint first = hosts.serve("a", "/p");
    Endpoint second = hosts.routeOut("d", "/", 0);
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/p")).containsExactly("a", "a", "beyond d", "beyond d");
    first.face().close();
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/p")).containsOnly("beyond d");
    second.face().close();
    hosts.serve("b", "/p");
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/p")).containsOnly("b");
  }

  @Test
  void gatewaysAreChosenByCostAndLeftWhileTheirFaceIsDown() {
    Endpoint cheap = hosts.routeOut("a", "/", 10);
    hosts.routeOut("d", "/", 20);
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/far"))
        .containsExactly("beyond a", "beyond a", "beyond a", "beyond d");
    cheap.face().setUp(false);
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/far")).containsOnly("beyond d");
    cheap.face().setUp(true);
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/far")).startsWith("beyond a", "beyond a");
  }

  @Test
  void aRouteFromNlsrComesLastAndIsNotTheDomainsToAdvertise() {
    Name prefix = Name.of("/p");
    List<OptionalLong> told = new ArrayList<>();
    hosts
        .router("a")
        .addOriginListener(changed -> told.add(hosts.member("a").origins().internalCost(changed)));
    Endpoint producer = hosts.serve("d", "/p");
    Face outside = hosts.routeOut("b", "/elsewhere", 0).face();
    hosts.router("b").rib().register(prefix, new RibRoute(outside, 128, 25, 0, RibRoute.NEVER));
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/p")).containsOnly("d");
    assertThat(told).contains(OptionalLong.of(3));
    producer.face().close();
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/p")).containsOnly("beyond b");
    assertThat(told).endsWith(OptionalLong.empty());
  }

  @Test
  void announceLimitsWhatIsToldAndLocalScopesNeverAre() {
    hosts.serve("d", "/public/x", "/private", "/localhost/x", "/localhop/x", "/32=cairn/x");
    hosts.advance(MOMENT);
    assertThat(hosts.member("a").prefixCount()).isEqualTo(2);
    hosts.announce("d", "/public", "/localhop");
    hosts.advance(MOMENT);
    assertThat(hosts.member("a").prefixes())
        .extracting(PrefixStatus::prefix)
        .containsExactly(Name.of("/public/x"));
    assertThat(hosts.answersTo("/private")).containsExactly(NO_ROUTE, NO_ROUTE, NO_ROUTE, "d");
  }

  @Test
  void tenThousandPrefixesSpreadWithinASecondAndOneChangeFloodsOnePage() {
    hosts.serve("d", numbered(10_000));
    hosts.advance(ofSeconds(1));
    assertThat(hosts.router("a").rib().size()).isEqualTo(10_000);
    assertThat(hosts.answersTo("/many/9999")).containsOnly("d");
    hosts.advance(ofSeconds(5));
    long before = hosts.controlBytes();
    hosts.serve("d", "/one-more");
    hosts.advance(MOMENT);
    assertThat(hosts.member("a").prefixCount()).isEqualTo(10_001);
    assertThat(hosts.controlBytes() - before).isLessThan(3 * 2000);
  }

  @Test
  void prefixesOverTheLimitAreCountedAndWaitForRoom() {
    hosts.router("d").limits().set(Map.of(Limit.PREFIXES, 5L));
    hosts.router("a").limits().set(Map.of(Limit.PREFIXES, 4L));
    Endpoint first = hosts.serve("d", "/x", "/y");
    hosts.serve("d", numbered(5));
    hosts.advance(MOMENT);
    assertThat(hosts.router("d").counters().get(Counter.PREFIXES_FULL)).isEqualTo(2);
    assertThat(hosts.router("a").counters().get(Counter.PREFIXES_FULL)).isEqualTo(1);
    assertThat(hosts.running().stream().map(at -> hosts.member(at).prefixCount()))
        .containsExactly(4, 5, 5, 5);
    first.face().close();
    hosts.advance(MOMENT);
    hosts.reload("a", LINE);
    hosts.router("a").limits().set(Map.of());
    hosts.advance(MOMENT);
    assertThat(hosts.answersTo("/many/4")).containsOnly("d");
  }

  @Test
  void aPrefixTooLongForAPageIsRefusedAndALongOneIsNot() {
    hosts.serve("d", "/" + "x".repeat(5000), "/" + "y".repeat(3900));
    hosts.advance(MOMENT);
    assertThat(hosts.member("a").prefixCount()).isEqualTo(1);
    assertThat(hosts.total(Counter.PREFIXES_FULL)).isEqualTo(1);
  }

  @Test
  void aMulticastInterestReachesEveryMemberOnceAndDiesOut() {
    hosts = on(TestHosts.file("a b c d e f", "a-b b-c c-d d-e e-f f-a b-e").build());
    hosts
        .running()
        .forEach(
            at ->
                hosts
                    .router(at)
                    .forwardingRules()
                    .choose(Name.of("/sync"), ForwardingSpec.MULTICAST));
    List<Endpoint> members =
        Stream.of("a", "c", "c", "d", "f")
            .map(at -> hosts.serve(at, "/sync").serve(Duration.ZERO, interest -> null))
            .toList();
    hosts.advance(MOMENT);
    members.forEach(member -> member.ask("/sync/" + members.indexOf(member)));
    hosts.advance(ofSeconds(5));
    assertThat(members)
        .allSatisfy(
            member ->
                assertThat(member.interests())
                    .extracting(Interest::name)
                    .doesNotHaveDuplicates()
                    .hasSize(4));
    assertThat(hosts.total(Counter.OUT_INTERESTS)).isLessThanOrEqualTo(5 * (2 * 7 + 4));
  }

  @Test
  void aRouterWithAnotherKeySaysSoAndIsRoutedAround() {
    Network ring = TestHosts.file("a b c d", "a-b b-c c-d:2 d-a:2").build();
    hosts = on(ring);
    hosts.serve("c", "/p");
    hosts.setKey("b", DomainKey.generate());
    hosts.start("b", ring);
    hosts.kill("d");
    hosts.advance(ofSeconds(8));
    assertThat(hosts.member("a").neighbours())
        .extracting(NeighbourStatus::problem)
        .containsExactly("it has another key", "nothing is heard from it");
    hosts.start("d", ring);
    hosts.advance(ofSeconds(1));
    assertThat(hosts.answersTo("/p")).containsExactly("c", NO_ROUTE, "c", "c");
  }

  @Test
  void aNeighboursStrategyIsKnown() {
    Router changed = hosts.router("a");
    changed.configure(
        changed
            .cache()
            .withStrategy(Name.of("/v"), Plugins.strategy("none", context -> delivery -> false)));
    hosts.advance(MOMENT);
    assertThat(hosts.member("b").neighbours())
        .extracting(NeighbourStatus::strategy, NeighbourStatus::runsAnotherStrategy)
        .containsExactly(tuple("all, /v: none", true), tuple("all", false));
  }

  @Test
  void delaysThatTheFileLacksAreMeasuredAndAllAgreeOnThem() {
    hosts.serve("d", "/p");
    hosts.advance(ofSeconds(4));
    assertThat(hosts.answersTo("/p")).containsOnly("d");
    for (String router : hosts.running()) {
      Domain view = hosts.member(router).viewFor(0);
      assertThat(view.paths().delayNanos(0, 3)).isEqualTo(3 * TestHosts.LINK_DELAY.toNanos());
      assertThat(view.origins()).containsExactly(new Network.Origin(Name.of("/p"), 3, ofMillis(5)));
    }
  }

  @Test
  void afterAConvergedStartNothingIsFloodedUntilAnOriginStopsOrStarts() {
    TestDomain lab = new TestDomain(TestDomain.line(0, 0, 0, 0), Plugins.LRU, Plugins.STORE_ALL, 1);
    lab.advance(ofSeconds(1));
    assertThat(lab.face("r3", "r2").counters().outInterests)
        .as("a first contact and a hello")
        .isEqualTo(2);
    lab.router("r3").fib().lookup(Name.of("/o")).get(0).face().close();
    Endpoint moved =
        lab.attach("r0").serve(ofMillis(8), interest -> new DataBuilder(interest.name()).build());
    lab.router("r0").rib().register(Name.of("/o"), RibRoute.fixed(moved.face(), 0));
    lab.advance(MOMENT);
    assertThat(lab.network().names()).allMatch(router -> lab.fetch(router, "/o/" + router));
    moved.face().close();
    lab.start("r3");
    lab.start("r1");
    lab.advance(MOMENT);
    assertThat(lab.network().names()).allMatch(router -> lab.fetch(router, "/o/back/" + router));
    assertThat(lab.router("r1").member().orElseThrow().prefixes())
        .extracting(PrefixStatus::state)
        .containsExactly(PrefixStatus.State.NEAREST);
  }

  @Property(seed = "1", tries = 25)
  void afterAnyHistoryOverLossyLinksAllRoutersKnowJustTheProducersThatRun(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Network file = TestHosts.file("a b c d e f", "a-b b-c c-d d-b d-e e-f").build();
    hosts = on(file);
    hosts.setLoss(0.1);
    Map<Endpoint, String> producers = new LinkedHashMap<>();
    for (int step = 0; step < 40; step++) {
      String router = file.name(random.nextInt(file.size()));
      Network.Link link = file.links().get(random.nextInt(file.links().size()));
      switch (random.nextInt(7)) {
        case 0 -> hosts.start(router, file);
        case 1 -> hosts.setLinkUp(file.name(link.a()), file.name(link.b()), random.nextBoolean());
        case 3 ->
            hosts.setWayUp(router, file.name(file.neighbours(file.indexOf(router))[0]), false);
        case 4 -> hosts.member(router).neighbours().get(0).face().setUp(random.nextBoolean());
        case 2 ->
            producers.keySet().stream()
                .skip(random.nextInt(step + 1))
                .findFirst()
                .ifPresent(producer -> producer.face().close());
        default -> {
          String prefix = "/" + "p".repeat(400) + step;
          producers.put(hosts.serve(router, prefix), prefix + router);
        }
      }
      hosts.advance(ofMillis(random.nextBoolean() ? 3 : random.nextInt(3000)));
    }
    file.links().forEach(link -> hosts.setLinkUp(file.name(link.a()), file.name(link.b()), true));
    hosts.running().forEach(at -> hosts.member(at).neighbours().get(0).face().setUp(true));
    hosts.setLoss(0);
    hosts.advance(ofSeconds(4));
    producers.keySet().removeIf(producer -> producer.face().isClosed());
    for (String router : hosts.running()) {
      assertThat(hosts.member(router).prefixes())
          .allMatch(row -> row.state() == PrefixStatus.State.NEAREST)
          .extracting(row -> row.prefix() + row.router())
          .containsExactlyInAnyOrderElementsOf(producers.values());
    }
  }
}
