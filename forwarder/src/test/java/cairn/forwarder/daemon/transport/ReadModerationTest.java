package cairn.forwarder.daemon.transport;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadModerationTest {
  private static final long SECOND = 1_000_000_000;
  private static final long TIMER_SLACK = 50_000;

  private final ReadModeration moderation = new ReadModeration();

  private long now;
  private long paused;
  private long rounds;
  private long frames;

  /** A second of senders that make a frame each gap, in bursts, and stop at a window. */
  private void run(long gap, int burst, int window) {
    int read = burst;
    for (long end = now + SECOND; now < end; rounds++) {
      frames += read;

      long pause = moderation.pauseAfter(read, now);
      assertThat(pause).isBetween(0L, ReadModeration.LONGEST_PAUSE_NANOS);
      long asleep = pause == 0 ? 0 : pause + TIMER_SLACK;
      paused += asleep;
      now += Math.max(asleep, burst * gap);
      read = (int) Math.min(window, Math.max(burst, asleep / gap));
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {2000, 4000, 6000})
  void aFloodIsReadInBatches(long gap) {
    run(gap, 3, Integer.MAX_VALUE);
    assertThat(frames / rounds).isBetween(ReadModeration.BATCH - 6L, 2L * ReadModeration.BATCH);
  }

  @ParameterizedTest
  @CsvSource({"50000, 1", "50000, 30", "5000, 1", "1000, 64"})
  void lightLoadsLoneFramesAndFullTurnsNeverWait(long gap, int burst) {
    run(gap, burst, Integer.MAX_VALUE);
    assertThat(paused).isZero();
  }

  @Test
  void sendersThatWaitForAnswersLoseUnderAHundredthOfTheirTime() {
    run(4000, 3, 8);
    paused = 0;
    run(4000, 3, 8);
    assertThat(paused).isLessThan(SECOND / 100);
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 24, 28, 31})
  void aWindowThatNearlyFillsABatchKeepsItsRate(int window) {
    run(2000, 3, window);
    assertThat(frames).isGreaterThan(SECOND / 2000 * 97 / 100);
  }

  @Test
  void itStopsWithTheFlood() {
    run(4000, 3, Integer.MAX_VALUE);
    assertThat(moderation.pauseAfter(10, now + SECOND)).isZero();
  }
}
