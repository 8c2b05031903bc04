package cairn.strategies.marking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.router.Router;
import cairn.strategies.RunningDomain;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Replication and update marks, on one router. */
class MarksTest {
  private static RunningDomain router(int capacity, String parameters) {
    return new RunningDomain(TestDomain.line(capacity), "asymp-opt" + parameters);
  }

  @Test
  void aMarkedNameIsStoredWhenItNextPassesAndNothingDisplacesIt() {
    RunningDomain one = router(1, "");
    Stream.of("/o/hot", "/o/hot", "/o/other").forEach(name -> one.domain.fetch("r0", name));
    one.domain.advance(RunningDomain.PERIOD);
    assertThat(one.marks("r0")).containsOnly(entry("/o/hot", "replication"));
    assertThat(one.domain.fetch("r0", "/o/hot")).isTrue();
    one.assertHolds("r0", "/o/hot");
    assertThat(one.domain.fetch("r0", "/o/other")).isTrue();
    assertThat(one.domain.holders("/o/other")).isEmpty();
    one.assertHolds("r0", "/o/hot");
  }

  @Test
  void aCopyPastItsLifetimeIsFetchedAgainHoweverManyRoundsHaveKeptIt() {
    RunningDomain one = router(1, ", lifetime: 45s").wants("r0", "/o/hot").play(5);
    assertThat(one.domain.originFetches()).isEqualTo(1);
    one.domain.advance(Duration.ofSeconds(5));
    assertThat(one.marks("r0")).containsOnly(entry("/o/hot", "replication"));
    assertThat(one.domain.holders("/o/hot")).isEmpty();
    one.play(1).assertHolds("r0", "/o/hot");
    assertThat(one.domain.originFetches()).isEqualTo(2);
    assertThat(one.counter("r0", "expired")).isEqualTo(1);
  }

  @Test
  void aNewRoundKeepsTheCopiesThatAreStillWanted() {
    RunningDomain one = router(2, ", half-life: 1").wants("r0", "/o/stays", "/o/goes").play(3);
    List<String> fetched = new ArrayList<>();
    one.domain.setContent(
        interest -> {
          fetched.add(interest.name().toString());
          return new DataBuilder(interest.name()).build();
        });
    one.wants("r0", "/o/stays", "/o/comes").play(4).assertHolds("r0", "/o/stays", "/o/comes");
    assertThat(fetched).containsOnly("/o/comes");
  }

  @Test
  void manyMarksGiveWayToOthersInSlices() {
    RunningDomain one = router(600, ", half-life: 1");
    for (String group : List.of("old", "new", "new")) {
      Endpoint consumer = one.domain.attach("r0");
      for (int pass = 0; pass < 4; pass++) {
        IntStream.range(0, 600).forEach(i -> consumer.ask("/o/" + group + i));
        one.domain.advance(RunningDomain.PERIOD.dividedBy(4));
      }
    }

    assertThat(one.marks("r0"))
        .hasSize(600)
        .allSatisfy((name, mark) -> assertThat(name + " " + mark).matches("/o/new\\d+ update"));
  }

  @Test
  void theDynamicShareIsLeftToEviction() {
    RunningDomain one =
        router(4, ", dynamic-share: 0.5").wants("r0", "/o/1", "/o/2", "/o/3", "/o/4").play(2);
    assertThat(one.domain.fetch("r0", "/o/new")).isTrue();
    assertThat(one.domain.holders("/o/new")).containsExactly("r0");
    one.assertHolds("r0", "/o/1", "/o/2");
  }

  @Test
  void countingByObjectMarksAllSegmentsAsOne() {
    RunningDomain one =
        router(4, "")
            .wants(
                "r0",
                "/o/film/v=1/seg=0",
                "/o/film/v=1/seg=1",
                "/o/note",
                "/o/cold",
                "/o/film/v=1/seg=2")
            .play(3);
    one.assertHolds("r0", "/o/film", "/o/note");
    assertThat(one.domain.holders("/o/film/v=1/seg=2")).containsExactly("r0");
    assertThat(one.domain.holders("/o/cold")).isEmpty();
  }

  @Test
  void anObjectLongerThanTheStoreHasItsMostRequestedRunKept() {
    RunningDomain one = router(8, "");
    IntStream.range(0, 40)
        .forEach(i -> one.domain.fetch("r0", "/o/film/seg=" + (i < 24 ? i : 8 + i % 8)));
    one.domain.advance(RunningDomain.PERIOD);
    IntStream.range(0, 24).forEach(i -> one.domain.fetch("r0", "/o/film/seg=" + i));

    one.assertHolds("r0", "/o/film/seg=8");
    assertThat(IntStream.range(8, 16))
        .allMatch(i -> !one.domain.holders("/o/film/seg=" + i).isEmpty());
  }

  @Test
  void aStreamOfDistinctNamesDoesNotHideAPopularOne() {
    RunningDomain one = router(1, ", names: 64");
    Endpoint consumer = one.domain.attach("r0");
    for (int i = 0; i < 5000; i++) {
      consumer.ask(i % 20 == 0 ? "/o/hot" : "/o/once/" + i);
      one.domain.advance(Duration.ofMillis(5));
    }
    one.assertHolds("r0", "/o/hot");
  }

  @Test
  void namesRequestedOnceAreNotMarked() {
    RunningDomain one = new RunningDomain(TestDomain.line(3), "greedy");
    Stream.of("/o/twice", "/o/once", "/o/twice").forEach(name -> one.domain.fetch("r0", name));
    one.play(1).assertHolds("r0", "/o/twice");
  }

  @Test
  void aSmallerStoreAfterAReloadHasFewerMarks() {
    RunningDomain one = router(3, "").wants("r0", "/o/1", "/o/2", "/o/3").play(2);
    Router router = one.domain.router("r0");
    router.configure(router.cache().withCapacity(1));
    one.play(3).assertHolds("r0", "/o/1");
  }
}
