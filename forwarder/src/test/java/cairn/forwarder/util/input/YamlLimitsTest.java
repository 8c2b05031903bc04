package cairn.forwarder.util.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class YamlLimitsTest {
  private static YamlNode parse(String text) {
    return YamlNode.parse(text, "f", Path.of(""));
  }

  @ParameterizedTest
  @CsvSource({
    "'b: ', x, 10000000",
    "'b: \"', x, 10000000",
    "'# ', x, 10000000",
    "'b: ', 'x ', 40000"
  })
  void aLongValueIsRefusedAtItsLine(String start, String filler, int count) {
    assertThatThrownBy(() -> parse("a: 1\n" + start + filler.repeat(count)))
        .hasMessage("f:2: a value or comment is over the limit of 65536 characters");
  }

  @Test
  void aliasesCannotNestValuesBeyondTheLimit() {
    String deep = "a: &a " + "[".repeat(YamlNode.MAX_DEPTH) + "]".repeat(YamlNode.MAX_DEPTH);
    assertThat(parse(deep + "\nb: *a").entries()).hasSize(2);
    assertThatThrownBy(() -> parse(deep + "\nb: [*a]"))
        .hasMessage("f:2: values are nested over the limit of 20 deep");
  }

  @Test
  void aLongLineOfShortValuesIsRead() {
    assertThat(parse("[" + "7, ".repeat(50_000) + "]").items().stream().map(n -> n.integer(0, 9)))
        .hasSize(50_000)
        .containsOnly(7);
    assertThat(parse("x".repeat(65_536)).text()).hasSize(65_536);
  }

  @Test
  void anAliasCountsAsAllThatItStandsFor() {
    assertThat(parse("[&a [p, q], *a]").items().get(1).items()).hasSize(2);
    StringBuilder bomb = new StringBuilder("- &a0 x\n");
    for (int i = 1; i < 40; i++) {
      bomb.append("- &a%d [*a%d, *a%d]\n".formatted(i, i - 1, i - 1));
    }
    assertThatThrownBy(() -> parse(bomb.toString())).hasMessageMatching("f:\\d+: .* values.*");
    assertThatThrownBy(() -> parse("&a [*a]")).hasMessageContaining("no complete anchor");
  }

  @Test
  void deepNestingAndASecondDocumentAreRefused() {
    assertThatThrownBy(() -> parse("[".repeat(100_000))).hasMessageContaining("20 deep");
    assertThatThrownBy(() -> parse("a: 1\n---\nb: 2")).hasMessageContaining("f:2: a second");
  }

  @Test
  void textInAnotherEncodingIsRefusedAtItsLine(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("f"), "a: 1\nb: K\u00f6ln", ISO_8859_1);
    assertThatThrownBy(() -> YamlNode.load(file))
        .hasMessageContaining("f:2: the text is not UTF-8");
  }
}
