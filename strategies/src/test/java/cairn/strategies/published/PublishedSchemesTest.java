package cairn.strategies.published;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.core.link.Frame;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.strategies.SkewedTrace;
import com.google.common.collect.ImmutableMap;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each strategy against its source. */
class PublishedSchemesTest {
  private static final Catalogue CATALOGUE = Catalogue.load(List.of());

  @Test
  void readAheadMissesOnlyAnObjectsFirstSegmentAndFetchesNothingTwice() {
    TestDomain domain = withObjects("read-ahead", 20, 50, 50);
    download(domain, 20);

    assertThat(hits(domain)).containsExactly(19, 0);
    assertThat(domain.total(Counter.PREFETCHES)).isEqualTo(19);
    assertThat(domain.originFetches()).isEqualTo(20);
  }

  @Test
  void waveSpreadsAnObjectAsInItsPapersExample() {
    TestDomain domain = withObjects("wave", 7, 9, 9, 9);
    download(domain, 7);
    assertThat(segments(domain)).hasToString("[[], [], [0]]");
    download(domain, 7);
    assertThat(segments(domain)).hasToString("[[], [0], [0, 1, 2]]");
    download(domain, 7);
    assertThat(segments(domain)).hasToString("[[0], [0, 1, 2], [0, 1, 2, 3, 4, 5, 6]]");
  }

  @Test
  void waveWindsItsWindowBackToWhatWasEvicted() {
    TestDomain domain = withObjects("wave", 7, 9);
    IntStream.range(0, 3).forEach(i -> download(domain, 7));
    IntStream.range(1, 7).forEach(i -> domain.router("r0").store().drop(segment(i)));
    download(domain, 7);
    assertThat(segments(domain)).hasToString("[[0, 1, 2]]");
  }

  /** The hits at each cache of a line, as the named simulator's code counts them. */
  @ParameterizedTest
  @CsvSource({
    "SocialCCNSim, mpc, 300 296 53 113, 0",
    "SocialCCNSim (counting up to the server), magic, 336 413 139 73, 2",
    "CacheNetwork, greedy-path-replication, 150 598 103 37, 0",
    "CacheNetwork (mean of five seeds), gradient-ascent, 152 456 120 101, 25"
  })
  void hitsAsItsSourceDoes(String source, String strategy, String theirs, int tolerance) {
    TestDomain domain = line(strategy, "fifo", 5, 5, 5, 5);
    int[] trace = SkewedTrace.of(2000, 100);
    for (int i = 0; i < trace.length; i++) {
      assertThat(domain.fetch("r" + i % 2, "/o/" + trace[i])).isTrue();
    }
    assertThat(Arrays.stream(hits(domain)).asDoubleStream().toArray())
        .as(source)
        .containsExactly(
            Stream.of(theirs.split(" ")).mapToDouble(Double::parseDouble).toArray(),
            within((double) tolerance));
    assertThat(domain.total(Counter.STRATEGY_ERRORS) + domain.total(Counter.MESSAGES_REFUSED))
        .isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"greedy-path-replication", "gradient-ascent"})
  void aDownloadIsProbedForOnceAndTheMostFetchedObjectIsHeldWhole(String strategy) {
    TestDomain domain = withObjects(strategy, 8, 8, 0, 0);
    int[] probes = {0};
    domain.setTap(
        (from, to, frame) -> {
          probes[0] += frame.kind() == Frame.Kind.CONTROL && frame.size() > 100 ? 1 : 0;
          return true;
        });
    for (int i = 0; i < 60; i++) {
      download(domain, 8);
      assertThat(i % 4 > 0 || domain.fetch("r0", "/o/note" + i)).isTrue();
    }
    domain.advance(Duration.ofSeconds(10));

    assertThat(segments(domain).get(0)).containsExactly(0L, 1L, 2L, 3L, 4L, 5L, 6L, 7L);
    assertThat(probes[0]).as("frames of probes and replies").isLessThan(60 * 8 * 2);
  }

  @Test
  void chancesAreLoweredAlikeAndDrawnAsOftenAsTheySay() {
    Map<Name, Double> chances =
        CacheProbabilities.project(
            ImmutableMap.of(segment(0), 3.0, segment(1), 0.95, segment(2), 0.45, segment(3), 0.1),
            name -> 1,
            2,
            9);
    assertThat(chances).containsOnlyKeys(segment(0), segment(1), segment(2));
    assertThat(chances.get(segment(1))).isCloseTo(0.75, within(1e-9));

    List<Set<Name>> draws =
        IntStream.range(0, 100)
            .mapToObj(i -> CacheProbabilities.draw(chances, name -> 1, 2, (i + 0.5) / 100).keySet())
            .toList();
    assertThat(draws).allMatch(drawn -> drawn.size() == 2);
    assertThat(draws).filteredOn(drawn -> drawn.contains(segment(2))).hasSize(25);
  }

  private static TestDomain line(String strategy, String eviction, int... capacities) {
    return new TestDomain(
        TestDomain.line(capacities), CATALOGUE.eviction(eviction), CATALOGUE.strategy(strategy), 1);
  }

  private static TestDomain withObjects(String strategy, int length, int... capacities) {
    TestDomain domain = line(strategy, "lru", capacities);
    domain.setContent(
        interest -> new DataBuilder(interest.name()).finalSegment(length - 1).build());
    return domain;
  }

  private static Name segment(int number) {
    return Name.of("/o/film/v=1").withSegment(number);
  }

  private static void download(TestDomain domain, int length) {
    for (int i = 0; i < length; i++) {
      assertThat(domain.fetch("r0", segment(i).toString())).isTrue();
    }
  }

  private static List<List<Long>> segments(TestDomain domain) {
    return domain.network().names().stream()
        .map(name -> domain.router(name).store().list(Name.ROOT, 99))
        .map(entries -> entries.stream().map(entry -> entry.name().segment()).toList())
        .toList();
  }

  private static long[] hits(TestDomain domain) {
    return domain.network().names().stream()
        .mapToLong(name -> domain.router(name).counters().get(Counter.HITS))
        .toArray();
  }
}
