package cairn.forwarder.util.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class VirtualSchedulerTest {
  private static final long SECOND = 1_000_000_000;

  private final VirtualScheduler clock = new VirtualScheduler(Duration.ofSeconds(2));
  private final List<String> ran = new ArrayList<>();

  @Test
  void tasksDueTogetherRunInTheOrderGivenWhateverTheirKind() {
    clock.schedule(SECOND, note("a"));
    clock.schedulePunctually(SECOND, note("b"));
    clock.schedule(SECOND, note("c"));
    clock.advance(Duration.ofSeconds(1));

    assertThat(ran).containsExactly("a@1", "b@1", "c@1");
  }

  @Test
  void manyTimersRunInOrderOfTimeAndThenOfScheduling() {
    SplittableRandom random = new SplittableRandom(1);
    List<Long> seen = new ArrayList<>();
    for (int number = 0; number < 5000; number++) {
      long delay = random.nextInt(100) * SECOND;
      long key = clock.now() + delay + number;
      clock.schedule(delay, () -> seen.add(key));
      if (random.nextInt(3) == 0) {
        clock.step();
      }
    }
    clock.advance(Duration.ofHours(1));

    assertThat(seen).hasSize(5000).isSorted();
  }

  @Test
  void aSkipHoldsUpShortTimersAndStopsAtLongOnes() {
    clock.schedule(3 * SECOND, note("short"));
    clock.schedule(100 * SECOND, note("cancelled")).cancel();
    clock.schedule(600 * SECOND, note("long"));
    clock.skipTowards(1000 * SECOND);

    assertThat(clock.skipped()).isEqualTo(600 * SECOND);
    clock.advance(Duration.ofSeconds(5));
    assertThat(ran).containsExactly("long@600", "short@603");
  }

  @Test
  void slowWorkTakesItsFixedTimeEvenAcrossASkip() {
    clock.offload(note("plan"));
    clock.skipTowards(1000 * SECOND);
    clock.advance(Duration.ofSeconds(5));

    assertThat(ran).containsExactly("plan@2");
    assertThat(clock.offloaded()).isOne();
  }

  private Runnable note(String name) {
    return () -> ran.add(name + "@" + clock.now() / SECOND);
  }
}
