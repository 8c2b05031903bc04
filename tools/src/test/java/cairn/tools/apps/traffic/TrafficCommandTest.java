package cairn.tools.apps.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.tools.CommandResult;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrafficCommandTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--json | give one of a SCENARIO",
        "--ask /a --serve /a | give one of a SCENARIO",
        "--serve /a --rate 5 | --rate does not go with --serve",
        "s.yaml --window 5 | --window does not go with a scenario",
        "s.yaml --start 1e15 | --start:",
        "--ask /a --seed -1 | --seed:",
        "--ask /a --window 0 | --window:",
        "--serve /a --payload 9000 | --payload:"
      })
  void badOptionsAreNamedBeforeAnyRouterIsAsked(
      String options, String message, @TempDir Path folder) {
    CommandResult result =
        CommandResult.cairn(
            Stream.concat(
                    Stream.of("traffic", "--router", folder.resolve("none.sock")),
                    Stream.of(options.split(" ")))
                .toArray());
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message);
  }

  @Test
  void aMissingRouterIsOneMessage(@TempDir Path folder) {
    CommandResult result =
        CommandResult.cairn("traffic", "--ask", "/a", "--router", folder.resolve("none.sock"));
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("cannot reach a router").hasLineCount(1);
  }
}
