package cairn.forwarder.util.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class SlicedTaskTest {
  private final VirtualScheduler clock = new VirtualScheduler();
  private int wanted;
  private int done;
  private final SlicedTask task = new SlicedTask(clock, () -> done < wanted && ++done > 0);

  @Test
  void oneInstantHasOneSliceHoweverOftenItIsAskedFor() {
    for (int i = 0; i < 3 * SlicedTask.STEPS; i++) {
      wanted++;
      task.run();
      assertThat(done).isEqualTo(Math.min(wanted, SlicedTask.STEPS));
    }
    clock.step();
    assertThat(done).isEqualTo(2 * SlicedTask.STEPS);
    clock.advance(Duration.ofMillis(2));
    assertThat(done).isEqualTo(wanted);
    assertThat(clock.step()).isFalse();
  }
}
