package cairn.forwarder.util.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypedValuesTest {
  private static YamlSection parse(String text) {
    return YamlNode.parse(text, "f", Path.of("")).section("count", "alpha", "delay");
  }

  private static List<Double> numbers(String text) {
    YamlSection section = parse(text);
    return section.get("alpha").isPresent()
        ? section.items("alpha").stream().map(item -> item.number(0, 1e6)).toList()
        : section.items("count").stream().map(item -> (double) item.integer(0, 1_000_000)).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      count: 5.000           | '5.000' has a separator
      count: 5,000           | such as 5000
      count: 5 000           | such as 5000
      {count: 10,000}        | splits '10,000'
      count: [1,000]         | splits '1,000'
      count: [1,500, 2,500]  | splits '1,500'
      alpha: 0,8             | use a decimal point
      {alpha: 0,8}           | splits '0,8'
      alpha: [0,6, 1,2]      | splits '0,6'
      alpha: [1,2, 2]        | splits '1,2'
      alpha: [0,8]           | splits '0,8'
      {delay: 1,5ms}         | splits '1,5ms'
      """)
  void aNumberThatReadsTwoWaysIsRefused(String text, String message) {
    assertThatThrownBy(() -> numbers(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void plainListsAndNumbersStand() {
    assertThat(numbers("count: [100,200,300]")).containsExactly(100.0, 200.0, 300.0);
    assertThat(numbers("count: [1,2, 5.0, 1e3, 2_000]")).containsExactly(1.0, 2.0, 5.0, 1e3, 2e3);
    assertThat(numbers("alpha: [0,1,2]")).containsExactly(0.0, 1.0, 2.0);
    assertThat(numbers("alpha: [0.6,1.250]")).containsExactly(0.6, 1.25);
  }

  @Test
  void noBreakSpacesAreSpaces() {
    YamlSection pasted = parse("\u00a0\u00a0count:\u00a05\u00a0\n  delay: 2\u00a0ms");
    assertThat(pasted.require("count").integer(0, 9)).isEqualTo(5);
    assertThat(pasted.require("delay").duration()).isEqualTo(Duration.ofMillis(2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      sede       | did you mean 'seed'?
      consumer   | did you mean 'consumers'?
      Warm_Up    | did you mean 'warmup'?
      users      | choose from seed, rate, consumers, warmup
      size       | choose from
      ra\u200bte | 'ra<U+200B>te'
      """)
  void aKeyIsSuggestedOnlyWhenItIsNear(String typed, String message) {
    assertThat(Words.unknown("key", typed, List.of("seed", "rate", "consumers", "warmup")))
        .contains(message);
  }
}
