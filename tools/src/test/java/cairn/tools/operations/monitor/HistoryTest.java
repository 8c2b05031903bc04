package cairn.tools.operations.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.daemon.status.Reports;
import com.google.common.base.Splitter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class HistoryTest {
  private final History history = new History();

  @Test
  void samplesAreDifferencesThatASwapDoesNotDisturb() {
    add(0, "lce", 100, 100);
    add(2, "lce", 130, 110);
    add(4, "lcd", 200, 200);
    add(6, "lcd", 201, 203);
    assertThat(history.samples())
        .containsExactly(
            new History.Sample(2, 2, 30, 40, ""),
            new History.Sample(4, 2, 70, 160, "lcd"),
            new History.Sample(6, 2, 1, 4, ""));
    assertThat(history.last(Duration.ofSeconds(4)).rate()).isEqualTo(41);
  }

  @Test
  void onlyTheLastMinutesAreKept() {
    IntStream.range(0, 1000).forEach(step -> add(2 * step, "lce", step, step));
    assertThat(history.samples())
        .hasSize(300)
        .last()
        .extracting(History.Sample::end)
        .isEqualTo(1998.0);
  }

  @Test
  void hitRatioCurveBreaksWhileNothingIsAsked() {
    add(0, "lce", 0, 0);
    add(2, "lce", 1, 1);
    add(4, "lce", 1, 1);
    add(6, "lce", 2, 2);
    String svg = HistoryChart.hitRatio(history.samples()).toString();
    assertThat(Splitter.on("class='curve'").split(svg)).hasSize(3);
    assertThat(svg).doesNotContain("NaN");
  }

  @Test
  void amountsAreShort() {
    assertThat(LongStream.of(0, 59, 60, 3630, 90_061).mapToObj(Amounts::time))
        .containsExactly("0 s", "59 s", "1 min", "1 h", "1 d 1 h");
    assertThat(LongStream.of(999, 1500, 20_000_000).mapToObj(Amounts::bytes))
        .containsExactly("999 B", "1.5 kB", "20.0 MB");
  }

  private void add(double time, String strategy, long hits, long misses) {
    history.add(
        time,
        hits,
        misses,
        List.of(new Reports.Strategy("/", strategy, strategy, 0, 0, 0, 0, 0, Map.of())));
  }
}
