package cairn.forwarder.domain.service;

import static cairn.forwarder.domain.service.ServiceDomain.figure;
import static cairn.forwarder.domain.service.ServiceDomain.routersThatAre;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.domain.service.Order.Kind;
import cairn.forwarder.domain.service.Progress.State;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WarmTest {
  private final ServiceDomain line = new ServiceDomain(TestDomain.line(50, 50, 50), "r1");

  private void storeNothingUnasked() {
    StrategySpec none = Plugins.strategy("none", context -> delivery -> false);
    line.domain
        .routers()
        .forEach(router -> router.configure(router.cache().withStrategy(Name.ROOT, none)));
  }

  private void flush(String router) {
    IntStream.range(0, 60).forEach(i -> line.get(router, "/o/plain/" + i));
  }

  private long held(String router, String name) {
    return figure(line.run("r2", Kind.LOCATE, name), router, Measure.PACKETS);
  }

  private String noteOf(Map<String, Progress> report) {
    return Iterables.getOnlyElement(report.values()).note();
  }

  @Test
  void fillsTheChosenRoutersWhateverTheirStrategyAndCountsNoRequest() {
    storeNothingUnasked();

    Map<String, Progress> report = line.run("r2", Kind.WARM, "/o/file20", "r0");

    assertThat(routersThatAre(State.DONE, report)).containsExactly("r0");
    assertThat(figure(report, "r0", Measure.PACKETS)).isEqualTo(20);
    assertThat(line.domain.holders("/o/file20/v=1/seg=19")).containsExactly("r0");
    assertThat(line.run("r0", Kind.SURVEY, "/").values())
        .allMatch(each -> each.get(Measure.REQUESTS) == 0);
  }

  @Test
  void followsTheListingsOfAFolder() {
    Map<String, Progress> report = line.run("r0", Kind.WARM, "/o/dir", "r0");

    assertThat(figure(report, "r0", Measure.OBJECTS)).as("two listings and two files").isEqualTo(4);
    assertThat(held("r0", "/o/dir/sub/b/v=1")).isEqualTo(3);
  }

  @Test
  void takesASinglePacketFromAProducerWithoutMetadata() {
    line.run("r0", Kind.WARM_AND_PIN, "/o/plain/one", "r0");
    flush("r0");

    assertThat(held("r0", "/o/plain/one")).isOne();
  }

  @Test
  void keepsToTheRate() {
    long start = line.domain.clock().now();

    Map<String, Progress> report =
        line.finish(
            line.service("r0")
                .start(Kind.WARM, Name.of("/o/file40"), List.of("r0"), 80_000, () -> true));

    double seconds = (line.domain.clock().now() - start) / 1e9;
    assertThat(8 * figure(report, "r0", Measure.BYTES) / seconds).isBetween(70_000.0, 82_000.0);
  }

  @Test
  void survivesLoss() {
    SplittableRandom random = new SplittableRandom(1);
    line.domain.setTap((from, to, frame) -> random.nextInt(100) >= 3);

    assertThat(routersThatAre(State.DONE, line.run("r2", Kind.WARM, "/o/file45", "r0", "r1")))
        .containsExactly("r0", "r1");
  }

  @Test
  void saysWhyItFails() {
    assertThat(noteOf(line.run("r0", Kind.WARM, "/o/absent", "r0"))).contains("nothing answers");
    assertThat(noteOf(line.run("r0", Kind.WARM, "/o/file51", "r0"))).contains("too small");
    line.run("r0", Kind.WARM_AND_PIN, "/o/file30", "r0");
    assertThat(noteOf(line.run("r0", Kind.WARM, "/o/file25", "r0"))).contains("too small");
    assertThat(noteOf(line.run("r0", Kind.WARM_AND_PIN, "/o/file25", "r0"))).contains("pins");
    assertThat(figure(line.run("r0", Kind.LOCATE, "/o"), "r0", Measure.PINNED)).isEqualTo(30);
    assertThatThrownBy(() -> line.run("r0", Kind.WARM, "/o/file1", "r9"))
        .hasMessageContaining("r9");
  }

  @Test
  void stopsWhenNobodyWaitsForIt() {
    line.service("r2").start(Kind.WARM, Name.of("/o/file50"), List.of("r0"), 8000, () -> false);
    line.advance(120_000);

    assertThat(held("r0", "/o/file50/v=1")).isBetween(1L, 15L);
  }

  @Test
  void pinOutlivesTrafficAStrategyAndARestartUntilItIsRemoved() {
    line.run("r2", Kind.WARM_AND_PIN, "/o/file20", "r0");
    Name packet = Name.of("/o/file20/v=1/seg=3");
    line.store("r0").keep(packet, false);
    assertThat(line.store("r0").drop(packet)).isFalse();
    StrategySpec other = Plugins.strategy("other", context -> delivery -> true);
    Router edge = line.domain.router("r0");
    edge.configure(edge.cache().withStrategy(Name.ROOT, other));
    flush("r0");
    assertThat(held("r0", "/o/file20")).isEqualTo(20);

    line.stop("r0");
    line.start("r0");
    line.advance(5000);
    flush("r0");
    assertThat(held("r0", "/o/file20")).as("fetched again").isEqualTo(20);

    assertThat(figure(line.run("r1", Kind.UNPIN, "/o/file20"), "r0", Measure.PACKETS))
        .isEqualTo(20);
    flush("r0");
    assertThat(held("r0", "/o/file20")).isZero();
  }

  @Test
  void pinOnADiskNeedsNoProducerAfterARestart() {
    line.run("r1", Kind.WARM_AND_PIN, "/o/file200", "r1");
    line.stop("r0", "r1", "r2");
    line.isProducerGone = true;
    line.start("r0", "r1", "r2");
    line.advance(1000);

    Map<String, Progress> found = line.run("r0", Kind.LOCATE, "/o/file200/v=1");
    assertThat(figure(found, "r1", Measure.PINNED)).isEqualTo(200);
    assertThat(figure(found, "r1", Measure.ON_DISK)).isEqualTo(200);
    assertThat(figure(found, "r1", Measure.IN_MEMORY)).isZero();
    assertThat(figure(found, "r1", Measure.SEGMENTS)).isEqualTo(200);
    assertThat(figure(found, "r1", Measure.FRESH_SECONDS)).isBetween(45L, 55L);
  }

  @Test
  void pinningANewVersionReleasesTheOldOne() {
    line.run("r0", Kind.WARM_AND_PIN, "/o/file10", "r0");
    line.version = 2;
    line.run("r0", Kind.WARM_AND_PIN, "/o/file10", "r0");
    flush("r0");

    assertThat(held("r0", "/o/file10/v=1")).isZero();
    assertThat(held("r0", "/o/file10/v=2")).isEqualTo(10);
  }

  @Test
  void refreshesStaleCopies() {
    line.run("r0", Kind.WARM, "/o/file10", "r0");
    line.advance(61_000);
    assertThat(figure(line.run("r0", Kind.LOCATE, "/o/file10/v=1"), "r0", Measure.FRESH)).isZero();

    line.run("r0", Kind.WARM, "/o/file10", "r0");

    assertThat(figure(line.run("r0", Kind.LOCATE, "/o/file10/v=1"), "r0", Measure.FRESH))
        .isEqualTo(10);
  }

  @Test
  void locateTellsHowMuchOfAnObjectIsHeldAndNamesSilentRouters() {
    line.get("r0", "/o/file20/v=1/seg=4");
    line.stop("r2");

    Map<String, Progress> found = line.run("r1", Kind.LOCATE, "/o/file20");

    assertThat(figure(found, "r0", Measure.PACKETS)).isOne();
    assertThat(figure(found, "r0", Measure.SEGMENTS)).isEqualTo(20);
    assertThat(routersThatAre(State.SILENT, found)).containsExactly("r2");
  }
}
