package cairn.strategies.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReusesTest {
  /**
   * There are 1,000 uses in 10 s. Half are repeated after 100 ms and a tenth after 3 s, and each
   * repeat would save 10 ms.
   */
  @ParameterizedTest
  @CsvSource({"0.1, 4096, 198.4, 600", "1, 128, 11.2, 500", "50, 0, 0, 0"})
  void aHigherRentShortensTheTime(double rent, long keepMillis, double packets, double caught) {
    Reuses reuses = new Reuses();
    for (int i = 0; i < 1000; i++) {
      reuses.addUse();
    }
    reuses.addRepeats(500, 100, 10);
    reuses.addRepeats(100, 3000, 10);
    reuses.age(10_000_000_000L, 1);
    Reuses.Choice choice = reuses.choose(rent, new Reuses());

    assertThat(choice.keepMillis()).isEqualTo(keepMillis);
    assertThat(choice.packets()).isCloseTo(packets, within(1.0));
    assertThat(choice.caught()).isEqualTo(caught);
    assertThat(choice.repeats()).isEqualTo(600);
  }

  @Test
  void repeatsWithoutUsesWantNoRoom() {
    Reuses reuses = new Reuses();
    reuses.addRepeats(1, 100, 10);

    assertThat(reuses.choose(Rent.LEAST, new Reuses())).isEqualTo(new Reuses.Choice(0, 0, 0, 0));
  }
}
