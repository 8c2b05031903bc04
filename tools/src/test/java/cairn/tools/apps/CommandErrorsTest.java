package cairn.tools.apps;

import static cairn.tools.CommandResult.cairn;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.tools.CommandResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandErrorsTest {
  @TempDir Path folder;

  @Test
  void unreachableRouterGivesOneLineAndLeavesTheOutputAsItWas() throws IOException {
    Path output = Files.writeString(folder.resolve("out"), "earlier");
    CommandResult result = cairn("get", "/a", "-o", output, "--router", folder.resolve("no.sock"));
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).hasLineCount(1).contains("cannot reach a router", "cairn run");
    assertThat(output).hasContent("earlier");
    assertThat(folder.toFile().list()).containsExactly("out");
  }

  @ParameterizedTest
  @CsvSource({
    "put /a DIR/missing, missing",
    "put /a/v=1 DIR, folder",
    "put /a DIR/junk --state DIR/junk, --state",
    "put /a DIR/missing --size 0, --size",
    "get /a -o DIR/missing/out, cannot be written",
    "get /a --latest --stale, not both",
    "get /a --window 0, --window",
    "get /a --timeout 5, unit",
    "get /a --cert DIR/junk, certificate",
    "ping /a -c 0, --count"
  })
  void badInputIsNamed(String line, String cause) throws IOException {
    Files.writeString(folder.resolve("junk"), "junk");
    String[] words = (line + " --router DIR/no.sock").split(" ");
    CommandResult result =
        cairn(Stream.of(words).map(word -> word.replace("DIR", folder.toString())).toArray());
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).hasLineCount(1).contains(cause);
  }
}
