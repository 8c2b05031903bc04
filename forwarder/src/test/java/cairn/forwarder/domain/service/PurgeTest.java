package cairn.forwarder.domain.service;

import static cairn.forwarder.domain.service.ServiceDomain.figure;
import static cairn.forwarder.domain.service.ServiceDomain.routersThatAre;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.core.plugin.hosting.StoreGate;
import cairn.forwarder.domain.service.Order.Kind;
import cairn.forwarder.domain.service.Progress.State;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PurgeTest {
  private static final String GONE = "/o/plain/gone";
  private static final String KEPT = "/o/plain/kept";

  /** r0 has a disk, every store holds both names, and the producer at r2 has new content. */
  private static ServiceDomain filledLine() {
    ServiceDomain line = new ServiceDomain(TestDomain.line(100, 100, 100), "r0");
    line.get("r0", GONE);
    line.get("r0", KEPT);
    line.content = "new";
    return line;
  }

  @Test
  void erasesThePrefixEverywhereAndNewContentIsCachedAtOnce() {
    ServiceDomain line = filledLine();

    Map<String, Progress> report = line.run("r1", Kind.PURGE, GONE);

    assertThat(routersThatAre(State.DONE, report)).containsExactly("r0", "r1", "r2");
    assertThat(report.values()).allMatch(each -> each.get(Measure.PACKETS) == 1);
    assertThat(line.get("r0", GONE)).isEqualTo("new");
    assertThat(line.domain.holders(GONE)).containsExactly("r0", "r1", "r2");
    assertThat(line.get("r0", KEPT)).isEqualTo("old");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "r1", "r1 r2"})
  void routerThatWasDownServesNothingOfItFromItsDisk(String restarted) {
    ServiceDomain line = filledLine();
    String[] others =
        Splitter.on(' ').omitEmptyStrings().splitToStream(restarted).toArray(String[]::new);
    line.stop("r0");
    assertThat(routersThatAre(State.SILENT, line.run("r1", Kind.PURGE, GONE)))
        .containsExactly("r0");
    line.stop(others);

    line.start("r0");
    Endpoint early = line.domain.attach("r0").ask(GONE);
    line.start(others);
    line.advance(2000);

    assertThat(ServiceDomain.contentsOf(early)).doesNotContain("old");
    assertThat(line.get("r0", GONE)).isEqualTo("new");
    line.isProducerGone = true;
    assertThat(line.store("r0").contains(Name.of(KEPT))).isTrue();
    assertThat(line.get("r0", KEPT)).isEqualTo("old");
  }

  @Test
  void contentFromAfterThePurgeOutlivesARestart() {
    ServiceDomain line = filledLine();
    line.run("r1", Kind.PURGE, GONE);
    line.get("r0", GONE);
    line.stop("r0", "r1", "r2");
    line.isProducerGone = true;

    line.start("r0", "r1", "r2");

    assertThat(line.get("r0", GONE)).isEqualTo("new");
  }

  @Test
  void diskIsHeldUntilMoreThanHalfOfTheDomainIsReached() {
    ServiceDomain line = new ServiceDomain(TestDomain.line(100, 100, 100, 100, 100), "r0");
    line.get("r0", GONE);
    line.get("r0", KEPT);
    line.stop("r0", "r1");
    line.run("r4", Kind.PURGE, GONE);
    line.stop("r2", "r3", "r4");

    line.start("r0", "r1");
    line.advance(60_000);
    assertThat(line.get("r0", GONE)).isEqualTo("nothing");
    assertThat(line.get("r0", KEPT)).isEqualTo("nothing");

    line.start("r2");
    line.advance(5000);
    assertThat(line.get("r0", GONE)).isEqualTo("nothing");
    assertThat(line.get("r0", KEPT)).isEqualTo("old");
  }

  @Test
  void operatorMayLetARouterServeItsDiskAlone() {
    ServiceDomain line = filledLine();
    line.stop("r0", "r1", "r2");
    line.start("r0");
    line.service("r0").setServesAlone(true);
    line.advance(4000);

    assertThat(line.get("r0", KEPT)).isEqualTo("old");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void healedPartitionNeverBringsTheContentBack(int lostMessages) {
    ServiceDomain line = new ServiceDomain(TestDomain.line(100, 100, 100, 100));
    line.get("r0", GONE);
    line.domain.setLinkUp("r0", "r1", false);
    line.advance(4000);
    Map<String, Progress> report = line.run("r0", Kind.PURGE, GONE);
    assertThat(routersThatAre(State.SILENT, report)).containsExactly("r1", "r2", "r3");
    assertThat(line.get("r1", GONE)).as("the side that cannot know").isEqualTo("old");
    line.content = "new";
    AtomicInteger toLose = new AtomicInteger(lostMessages);
    line.domain.setTap(
        (from, to, frame) -> {
          String bytes = new String(frame.toBytes(), StandardCharsets.ISO_8859_1);
          return !(bytes.contains("cairn")
              && bytes.contains("gone")
              && toLose.getAndDecrement() > 0);
        });

    line.domain.setLinkUp("r0", "r1", true);
    List<String> answers = new ArrayList<>();
    for (int step = 0; step < 200; step++) {
      answers.add(line.get("r0", GONE));
      line.advance(3);
      if (Iterables.getLast(answers).equals("old")) {
        assertThat(line.store("r0").contains(Name.of(GONE))).isFalse();
      }
    }

    line.advance(2000);
    assertThat(answers.contains("old")).isEqualTo(lostMessages > 0);
    assertThat(line.domain.network().names()).allMatch(each -> line.get(each, GONE).equals("new"));
  }

  @Test
  void copyInFlightIsDeliveredButNotStored() {
    ServiceDomain line = new ServiceDomain(TestDomain.line(100, 100, 100));
    line.isProducerGone = true;
    Endpoint slow = line.domain.attach("r2").register("/o/plain", 0);
    line.advance(1000);
    Endpoint consumer = line.domain.attach("r0").ask(GONE);
    line.advance(500);
    consumer.ask(GONE);
    line.advance(100);
    line.run("r0", Kind.PURGE, "/o/plain");

    slow.answer(GONE);
    line.advance(100);
    consumer.ask(GONE);
    line.advance(100);
    slow.answer(GONE);
    line.advance(100);

    assertThat(consumer.data()).as("the answers to both old Interests").hasSize(2);
    assertThat(line.domain.holders(GONE)).isEmpty();
  }

  @Test
  void copyThatIsBeingVerifiedIsNotStored() {
    ServiceDomain line = new ServiceDomain(TestDomain.line(100));
    List<LongConsumer> verifying = new ArrayList<>();
    line.domain
        .router("r0")
        .strategies()
        .gate()
        .setCheck(
            new StoreGate.Check() {
              @Override
              public boolean isNeededFor(Data data) {
                return true;
              }

              @Override
              public void check(Data data, LongConsumer store) {
                verifying.add(store);
              }
            });
    line.get("r0", GONE);
    line.run("r0", Kind.PURGE, GONE);
    line.get("r0", GONE);

    verifying.get(0).accept(0);
    assertThat(line.domain.holders(GONE)).isEmpty();
    verifying.get(1).accept(0);
    assertThat(line.domain.holders(GONE)).containsExactly("r0");
  }

  @Test
  void copiesOnTheirWayToAndFromTheDiskAreGoneAfterACrash() {
    ServiceDomain line = new ServiceDomain(TestDomain.line(2), "r0");
    IntStream.range(0, 20).forEach(i -> line.get("r0", GONE + "/" + i));
    line.stop("r0");
    line.start("r0");
    line.get("r0", GONE + "/unwritten");
    line.isProducerGone = true;
    Endpoint reader = line.domain.attach("r0").ask(GONE + "/3");

    line.run("r0", Kind.PURGE, GONE);
    line.store("r0").abandonDisk();
    line.start("r0");
    line.advance(1000);

    assertThat(reader.data()).isEmpty();
    assertThat(line.store("r0").size()).isZero();
  }

  @Test
  void routerThatMissedMoreThanIsRememberedEmptiesItsStore() {
    ServiceDomain line = filledLine();
    line.stop("r0");
    List<PurgeLog.Purge> many =
        IntStream.rangeClosed(1, PurgeLog.MAX_PURGES + 1)
            .mapToObj(i -> new PurgeLog.Purge(i == 1 ? Name.of(GONE) : Name.of("/x/" + i), i))
            .toList();
    SavedState state = new SavedState(1, 0, many, List.of(), List.of());
    line.service("r1").restore(List.of(SavedState.EMPTY, state), text -> {});

    line.start("r0");
    assertThat(line.get("r0", GONE)).isNotEqualTo("old");
    line.advance(2000);
    assertThat(line.store("r0").contains(Name.of(KEPT))).isFalse();

    line.get("r0", KEPT);
    line.stop("r0");
    line.start("r0");
    line.advance(2000);
    assertThat(line.store("r0").contains(Name.of(KEPT))).as("it does so once").isTrue();
  }

  @Test
  void diskThatWasSetAsideHasThePurgesAppliedWhenItIsUsedAgain() {
    ServiceDomain line = filledLine();
    SavedState elsewhere =
        new SavedState(1, 0, List.of(new PurgeLog.Purge(Name.of(GONE), 5)), List.of(), List.of());

    line.service("r0").restore(List.of(SavedState.EMPTY, elsewhere), text -> {});

    assertThat(line.get("r0", GONE)).isEqualTo("new");
  }

  @Test
  void suspendedRouterAsksItsNeighboursBeforeItServes() {
    ServiceDomain line = filledLine();
    line.domain.clock().skipTowards(line.domain.clock().now() + 5_000_000_000L);

    assertThat(line.domain.attach("r1").ask(KEPT).data()).isEmpty();
    line.advance(1000);
    assertThat(line.domain.attach("r1").ask(KEPT).data()).containsExactly(KEPT);
  }

  @Test
  void stateThatCannotBeSavedIsReported() {
    ServiceDomain line = filledLine();
    line.service("r2")
        .restore(
            List.of(SavedState.EMPTY),
            text -> {
              throw new IOException("the folder is read-only");
            });

    assertThat(requireNonNull(line.run("r0", Kind.PURGE, GONE).get("r2")).note())
        .contains("forget", "read-only");
  }

  @Test
  void savedStateReadsBackAndDamageNamesItsLine() {
    Name odd = Name.of("/a%20b/%0A/32=ls/v=3/seg=0");
    SavedState state =
        new SavedState(
            7,
            3,
            List.of(new PurgeLog.Purge(odd, 9)),
            List.of(Name.ROOT),
            List.of(new Pin(odd, 4)));

    assertThat(SavedState.parse(state.toText(), "f")).isEqualTo(state);
    assertThatThrownBy(() -> SavedState.parse(state.toText() + "pin x /a\n", "f"))
        .hasMessageStartingWith("f:7:");
  }

  @Test
  void purgeRemovesPinsAndEndsAWarm() {
    ServiceDomain line = new ServiceDomain(TestDomain.line(100, 100));
    line.run("r0", Kind.WARM_AND_PIN, "/o/file5");
    DomainCommand slow =
        line.service("r0")
            .start(Kind.WARM_AND_PIN, Name.of("/o/file50"), List.of("r0"), 80_000, () -> true);
    line.advance(2000);

    line.run("r1", Kind.PURGE, "/o");

    assertThat(requireNonNull(line.finish(slow).get("r0")).note()).contains("purged");
    line.stop("r0");
    line.start("r0");
    line.advance(120_000);
    assertThat(line.store("r0").size() + line.store("r1").size()).isZero();
    assertThat(figure(line.run("r0", Kind.SURVEY, "/"), "r0", Measure.PINNED)).isZero();
  }
}
