package cairn.strategies.demand;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.packet.Name;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PopularityCounterTest {
  private static final Name A = Name.of("/a");
  private static final Name B = Name.of("/b");

  private final PopularityCounter counter = new PopularityCounter(1000);

  private void add(Name name, int times) {
    IntStream.range(0, times).forEach(i -> counter.add(name));
  }

  @Test
  void ranksByRequestsAPacket() {
    add(A, 6);
    add(B, 4);
    counter.growTo(A, 3);
    counter.endRound(0.5);

    assertThat(counter.snapshot().top(5))
        .containsExactly(new NameRate(B, 1, 4), new NameRate(A, 3, 6));
    assertThat(counter.snapshot().top(1)).containsExactly(new NameRate(B, 1, 4));
  }

  @Test
  void olderRoundsFadeAndRatesStayRequestsARound() {
    add(A, 8);
    add(B, 6);
    counter.endRound(0.5);
    add(B, 6);
    counter.endRound(0.5);

    assertThat(counter.count(A)).isEqualTo(4);
    assertThat(counter.snapshot().top(1)).containsExactly(new NameRate(B, 1, 6));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 100, 8000})
  void aFloodOfDistinctNamesNeitherGrowsItNorHidesThePopular(int length) {
    add(A, 3);
    for (int i = 0; i < 5000; i++) {
      counter.add(Name.of("/flood").append("x".repeat(length) + i));
    }

    assertThat(counter.size()).isLessThanOrEqualTo(1000);
    assertThat(counter.footprint()).isLessThan(110_000);
    assertThat(counter.snapshot().top(1)).containsExactly(new NameRate(A, 1, 3));
  }

  @Test
  void aShiftInPopularityShowsAfterOneRoundAndSteadyDemandIsNoShift() {
    Random random = new Random(1);
    for (int round = 0; round <= 200; round++) {
      String prefix = round < 200 ? "/old/" : "/new/";
      for (int i = 0; i < 200; i++) {
        counter.add(Name.of(prefix + (int) Math.pow(100, random.nextDouble())));
      }
      assertThat(counter.endRound(0.97)).isEqualTo(round == 200);
    }

    assertThat(counter.snapshot().top(1).get(0).name()).isEqualTo(Name.of("/new/1"));
  }
}
