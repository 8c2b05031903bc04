package cairn.tools.lab.scenario;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import com.google.common.collect.ImmutableList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneratorsTest {
  @TempDir Path folder;

  /** Draws requests on a line of six routers, whose two halves lie far apart. */
  private List<Arrival> draw(String workload) throws IOException {
    String text =
        """
        network:
          routers: {a: {}, b: {}, c: {}, d: {}, e: {}, f: {}}
          links: [{between: [a, b], delay: 1ms}, {between: [b, c], delay: 1ms}, {between: [c, d], delay: 50ms},
                  {between: [d, e], delay: 1ms}, {between: [e, f], delay: 1ms}]
          origins: [{prefix: /o, at: a}]
        workload: {consumers: all, requests: 40000, %s}
        """
            .formatted(workload);
    Path file = Files.writeString(folder.resolve("s.yaml"), text);
    try (Arrivals arrivals = ScenarioFile.read(file, note -> {}).workload().open()) {
      List<Arrival> all = ImmutableList.copyOf(arrivals);
      assertThat(all).isSortedAccordingTo(Comparator.comparingLong(Arrival::nanos));
      return all;
    }
  }

  private static Map<Name, List<Arrival>> byName(List<Arrival> all) {
    return all.stream().collect(Collectors.groupingBy(Arrival::name));
  }

  private static double seconds(List<Arrival> some) {
    return (some.get(some.size() - 1).nanos() - some.get(0).nanos()) / 1e9;
  }

  @ParameterizedTest
  @CsvSource({"0.8,5", "1,20", "3,0.5", "10,1e9"})
  void zipfMandelbrotFollowsItsLaw(double alpha, double plateau) throws IOException {
    Map<Name, List<Arrival>> drawn =
        byName(draw("zipf: {objects: 30, alpha: %s, plateau: %s}".formatted(alpha, plateau)));
    double total =
        IntStream.rangeClosed(1, 30).mapToDouble(k -> Math.pow(k + plateau, -alpha)).sum();
    for (int k = 1; k <= 30; k++) {
      double expected = 40000 * Math.pow(k + plateau, -alpha) / total;
      assertThat((double) drawn.getOrDefault(Name.of("/o/" + k), List.of()).size())
          .isCloseTo(expected, within(4 * Math.sqrt(expected) + 1));
    }
  }

  @Test
  void shotNoiseHasItsRateVolumeAndLifetime() throws IOException {
    List<Arrival> all = draw("rate: 50, shot-noise: {lifetime: 5s, volume: 20, shape: 4}");
    assertThat(all.size() / seconds(all)).isCloseTo(50, within(4.0));
    assertThat(all.size() / (double) byName(all).size()).isCloseTo(20, within(1.5));
    double meanAge =
        byName(all).values().stream()
            .flatMapToLong(
                some -> some.stream().mapToLong(one -> one.nanos() - some.get(0).nanos()))
            .average()
            .orElseThrow();
    assertThat(meanAge / 1e9).isBetween(4.3, 5.1);
  }

  @ParameterizedTest
  @CsvSource({"0,0.5,0.62", "0.6,0.78,0.83", "1,1,1"})
  void localityKeepsAnObjectsRequestsInOneRegion(double locality, double least, double most)
      throws IOException {
    double inTheBusierHalf =
        byName(draw("shot-noise: {lifetime: 5s, regions: 2, locality: " + locality + "}"))
            .values()
            .stream()
            .mapToLong(
                some -> {
                  long west = some.stream().filter(one -> one.router() < 3).count();
                  return Math.max(west, some.size() - west);
                })
            .sum();
    assertThat(inTheBusierHalf / 40000).isBetween(least, most);
  }

  @Test
  void aLiveChunkIsWantedOnlyWithinTheLag() throws IOException {
    List<Arrival> all = draw("rate: 100, live: {channels: 2, interval: 1s, lag: 4s, session: 20s}");
    assertThat(seconds(all)).isCloseTo(400, within(1.0));
    assertThat(byName(all).size()).isBetween(800, 812);
    assertThat(byName(all).values()).allMatch(some -> seconds(some) <= 5);
    assertThat(all.stream().filter(one -> Name.of("/o/1").isPrefixOf(one.name())).count() / 40000.0)
        .isCloseTo(2 / 3.0, within(0.04));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lognormal, median: 100kB, sigma: 1 | 100000 | 360222",
        "pareto, min: 10kB, shape: 2 | 14142 | 31623",
        "uniform, min: 1000, max: 3000 | 2000 | 2800"
      })
  void sizesFollowTheirDistributionAndStayWithTheirObject(String law, double median, double p90)
      throws IOException {
    Map<Name, List<Arrival>> drawn =
        byName(
            draw(
                "fetch: segments, zipf: {objects: 20000, alpha: 0}, object-size: {distribution: %s}"
                    .formatted(law)));
    assertThat(drawn.values())
        .allMatch(some -> some.stream().map(Arrival::bytes).distinct().count() == 1);
    long[] sizes =
        drawn.values().stream().mapToLong(some -> some.get(0).bytes()).sorted().toArray();
    assertThat(sizes[sizes.length / 2] / median).isCloseTo(1, within(0.04));
    assertThat(sizes[sizes.length * 9 / 10] / p90).isCloseTo(1, within(0.05));
  }

  @Test
  void partsOfAMixKeepTheirTimesRatesAndConsumers() throws IOException {
    Map<Name, List<Arrival>> parts =
        draw(
                """
             rate: 100, mix: [{zipf: {objects: 9, alpha: 1}, until: 100s},
               {live: {}, from: 50s, rate: 200, prefix: /o/tv, consumers: [f]}]""")
            .stream()
            .collect(Collectors.groupingBy(one -> one.name().prefix(2)));
    assertThat(requireNonNull(parts.get(Name.of("/o/part1"))))
        .hasSizeBetween(9700, 10300)
        .allMatch(one -> one.nanos() < 100e9);
    List<Arrival> live = requireNonNull(parts.get(Name.of("/o/tv")));
    assertThat(live).allMatch(one -> one.nanos() >= 50e9 && one.router() == 5);
    assertThat(live.size() / seconds(live)).isCloseTo(200, within(2.0));
  }

  @Test
  void objectsChangeAsAPoissonProcess() {
    Updates updates = new Updates(1000, 7);
    for (int span : new int[] {100, 1000, 3000}) {
      long changed =
          IntStream.range(0, 10_000)
              .filter(i -> updates.hasChanged(Name.of("/o/" + i % 50), 77L * i, 77L * i + span))
              .count();
      assertThat(changed / 1e4).isCloseTo(1 - Math.exp(-span / 1000.0), within(0.02));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mix: [{live: {}, until: 5s}] | every part stops",
        "mix: [{live: {}, from: 9s, until: 5s}] | later than 'from'",
        "mix: [{live: {}, prefix: /x}] | under no origin",
        "live: {}, shot-noise: {} | exactly one of",
        "live: {}, rate: 0.01 | 0 viewers",
        "shot-noise: {lifetime: 9000h} | shorten 'lifetime'",
        "live: {}, update: 0 | at least 1ms",
        "live: {}, fetch: segments, object-size: {distribution: pareto} | 'min' is missing",
        "live: {}, fetch: segments, object-size: {distribution: uniform, max: 9, sigma: 2} | sigma"
      })
  void mistakesAreNamed(String workload, String cause) {
    assertThatThrownBy(() -> draw(workload))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
