package cairn.tools.operations.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SharedSnapshotTest {
  @ParameterizedTest
  @CsvSource({"1, 1000", "200, 4000", "2000, 10000"})
  void costlyReadingLastsLonger(long costMillis, long lifeMillis) {
    AtomicLong millis = new AtomicLong();
    SharedSnapshot<Long> paced =
        new SharedSnapshot<>(
            () -> millis.addAndGet(costMillis), () -> TimeUnit.MILLISECONDS.toNanos(millis.get()));
    long first = paced.get();
    millis.addAndGet(lifeMillis - 1);
    assertThat(paced.get()).isEqualTo(first);
    millis.incrementAndGet();
    assertThat(paced.get()).isGreaterThan(first);
  }
}
