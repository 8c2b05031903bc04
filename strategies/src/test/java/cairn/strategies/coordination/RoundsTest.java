package cairn.strategies.coordination;

import static com.google.common.base.Preconditions.checkArgument;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.strategies.RunningDomain;
import cairn.strategies.coordination.Planner.Plan;
import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.messages.MessageWriter;
import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rounds on four routers in a line, under a planner that each test gives. */
class RoundsTest {
  private static final Directory PLANNED = new Directory.Builder().add(7, 100, 1, 3).build();
  private static final RoundLength EACH_SECOND =
      new RoundLength(Duration.ofSeconds(1), Duration.ofSeconds(1), 0, 0.04);

  private final Map<Integer, Coordination> members = new HashMap<>();
  private final List<Planner.Round> rounds = new ArrayList<>();

  private TestDomain start(RoundLength length, Planner planner) {
    Planner recording =
        round -> {
          rounds.add(round);
          return planner.plan(round);
        };
    StrategyType type =
        StrategyType.of(
            "member",
            "takes part in rounds",
            context -> {
              Domain domain = context.domain().orElseThrow();
              Coordination member =
                  new Coordination(
                      context,
                      domain,
                      new SegmentRanges(4),
                      length,
                      () -> recording,
                      new Participant() {});
              members.put(domain.self(), member);
              return strategyOf(member);
            });
    return new TestDomain(
        TestDomain.line(0, 0, 0, 0),
        RunningDomain.CATALOGUE.eviction("lru"),
        new StrategySpec(type),
        1);
  }

  private static CachingStrategy strategyOf(Coordination member) {
    return new CachingStrategy() {
      @Override
      public void onInterest(Request request) {
        if (request.source() == Request.Source.CONSUMER) {
          member.countRequest(request.name());
        }
      }

      @Override
      public boolean shouldStore(Delivery delivery) {
        member.countData(delivery.name());
        return false;
      }

      @Override
      public void onDomainChange() {
        member.onDomainChange();
      }

      @Override
      public void onMessage(int from, byte[] message) {
        member.onMessage(from, message);
      }
    };
  }

  private Stream<Report.Requests> reported() {
    return rounds.stream()
        .flatMap(round -> round.reports().stream())
        .flatMap(report -> report.requests().stream());
  }

  private void assertAllFollowThePlan() {
    assertThat(members.values())
        .hasSize(4)
        .allMatch(member -> member.directory().checksum() == PLANNED.checksum());
  }

  @Test
  void aLongObjectIsReportedAsRunsWithTheirSizes() {
    TestDomain domain =
        start(
            new RoundLength(Duration.ofSeconds(60), Duration.ofSeconds(60), 0, 0.04),
            round -> new Plan(PLANNED));
    IntStream.range(0, 12).forEach(i -> domain.fetch("r1", "/o/film/v=1/seg=" + i % 6));
    domain.advance(Duration.ofSeconds(61));

    assertThat(reported().map(range -> range.count() + " for " + range.size()))
        .containsExactlyInAnyOrder("8 for 4", "4 for 2");
  }

  @Test
  void roundsCanBeShorterThanASecond() {
    start(
            new RoundLength(Duration.ofMillis(100), Duration.ofMillis(100), 0, 0.04),
            round -> new Plan(PLANNED))
        .advance(Duration.ofMillis(2050));

    assertThat(rounds).hasSize(20).allMatch(round -> round.reports().size() == 4);
    assertAllFollowThePlan();
  }

  @Test
  void aRefusedAnswerCountsAsNone() {
    List<Integer> answered = new ArrayList<>();
    byte[] question = {1};
    start(
            EACH_SECOND,
            round ->
                new Planner.Exchange(
                    Map.of(1, question, 2, question, 3, question),
                    (router, answer) -> checkArgument(router != 2),
                    answers -> {
                      answered.addAll(answers.keySet());
                      return new Plan(PLANNED);
                    }))
        .advance(Duration.ofMillis(1500));

    assertThat(answered).containsExactly(1, 3);
    assertAllFollowThePlan();
  }

  @Test
  void aSurgeEndsALongRound() {
    TestDomain domain =
        start(
            new RoundLength(Duration.ofMillis(100), Duration.ofSeconds(600), 100, 0.04),
            round -> new Plan(PLANNED));
    domain.advance(Duration.ofSeconds(60));
    int before = rounds.size();
    domain.advance(Duration.ofSeconds(1));
    assertThat(rounds).hasSize(before);

    Endpoint consumer = domain.attach("r2");
    IntStream.range(0, 250).forEach(i -> consumer.ask("/o/" + i));
    domain.advance(Duration.ofMillis(100));

    assertThat(reported()).hasSize(250);
  }

  @ParameterizedTest
  @ValueSource(strings = {"r0", "r2"})
  void theDirectoryOutlivesARestart(String router) {
    TestDomain domain =
        start(EACH_SECOND, round -> new Plan(rounds.size() == 1 ? PLANNED : round.directory()));
    domain.advance(Duration.ofSeconds(3));
    domain.kill(router);
    domain.start(router);
    domain.advance(Duration.ofSeconds(20));

    assertAllFollowThePlan();
  }

  @Test
  void theNextRouterGoesOnFromADeadCoordinatorsPlan() {
    TestDomain domain =
        start(EACH_SECOND, round -> new Plan(rounds.size() == 1 ? PLANNED : round.directory()));
    domain.advance(Duration.ofSeconds(3));
    domain.kill("r0");
    domain.advance(Duration.ofSeconds(20));

    assertThat(Iterables.getLast(rounds).reports())
        .extracting(Report::router)
        .containsExactlyInAnyOrder(1, 2, 3);
    assertAllFollowThePlan();
  }

  @Test
  void aPlannerThatThrowsIsCountedAndTriedAgain() {
    TestDomain domain =
        start(
            EACH_SECOND,
            round -> {
              checkArgument(rounds.size() > 1, "not yet");
              return new Plan(PLANNED);
            });
    domain.advance(Duration.ofSeconds(5));

    assertThat(domain.total(Counter.STRATEGY_ERRORS)).isEqualTo(1);
    assertAllFollowThePlan();
  }

  @Test
  void aFullTableGoesOnWithAFairSample() {
    Domain domain =
        start(EACH_SECOND, round -> new Plan(PLANNED))
            .router("r0")
            .member()
            .orElseThrow()
            .viewFor(0);
    RequestCounts counts = new RequestCounts(domain, new SegmentRanges(4), new Random(1));
    IntStream.range(0, 60_000).forEach(i -> counts.add(Name.of(i % 3 == 0 ? "/o/hot" : "/o/" + i)));

    Report report =
        RequestCounts.readAll(
                Stream.of(new TreeWave.Part(0, counts.takeReport(0, 0, new byte[0]))),
                domain.network(),
                domain.paths())
            .get(0);

    LongSummaryStatistics seen =
        report.requests().stream().mapToLong(Report.Requests::count).summaryStatistics();
    assertThat(seen.getCount()).isLessThan(1 << 14);
    assertThat(seen.getSum()).isBetween(58_000L, 62_000L);
    assertThat(seen.getMax()).isBetween(19_000L, 21_000L);
  }

  @Test
  void aMalformedMessageIsRefusedAndOnlyTheCoordinatorsDirectoryCounts() {
    RunningDomain routers =
        new RunningDomain(RunningDomain.diamond(), "dicc").wants("a", "/o/a1", "/o/a2").play(2);
    byte[] other = Coordination.directoryMessage(new Directory.Builder().add(0xabc, 1, 2).build());
    for (byte[] bad :
        List.of(
            new byte[0],
            new byte[] {120},
            Arrays.copyOf(other, other.length - 1),
            Coordination.directoryMessage(new Directory.Builder().add(1, 1, 4).build()),
            new MessageWriter(MessageType.WAVE)
                .number(0)
                .number(1)
                .number(1)
                .number(1)
                .number(1)
                .bytes(new byte[1])
                .toBytes())) {
      assertThat(routers.isRefused("mid", "a", bad)).isTrue();
    }
    assertThat(routers.isRefused("b", "a", other)).isFalse();
    routers.assertHolds("a", "/o/a1");
    assertThat(routers.isRefused("mid", "a", other)).isFalse();
    assertThat(routers.marks("a")).containsOnlyKeys("/key-abc");
    routers.play(2).assertHolds("a", "/o/a1");
  }
}
