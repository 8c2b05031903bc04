package cairn.tools.operations.ctl;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.daemon.Daemon;
import cairn.forwarder.daemon.config.ConfigFile;
import cairn.tools.Cairn;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlainCtlLineTest {
  @TempDir static Path folder;
  private static Daemon daemon;

  @BeforeAll
  static void start() throws IOException {
    Files.writeString(
        folder.resolve("network.yaml"),
        "routers: {r1: {}}\norigins: [{prefix: /a, at: r1}, {prefix: /b, at: r1, delay: 2.5ms}]");
    Path file =
        Files.writeString(
            folder.resolve("router.yaml"),
            "{listen: {unix: router.sock}, network: network.yaml, router: r1}");
    daemon = Daemon.start(() -> ConfigFile.read(file, List.of()));
  }

  @AfterAll
  static void stop() {
    daemon.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --router SOCKET                          | prefixes +2
          status --json --router=SOCKET            | "prefixes" : 2
          --json --router SOCKET faces             | "congestion_marks" : 0
          faces --router SOCKET                    | reliability +retransmissions +losses +queue-drops
          neighbors --router SOCKET                | delay-ms +strategy
          strategies --router SOCKET               | / +lce
          prefixes /b --router SOCKET              | pinned\\s+/b +r1 +vacant +0 +2.5 +yes\\s+$
          prefixes --limit 1 --router SOCKET       | stopped at 1 rows
          routes --limit=5 /a --router SOCKET      | child-inherit
          store --router SOCKET                    | fresh +kept
          marks --router SOCKET                    | mark +stored
          set /x lcd --router SOCKET               | /x +lcd
          erase /x --router SOCKET                 | erased 0 packets
          reload --router SOCKET                   | / +lce
          """)
  void everydayLinePrintsWhatTheFullParserPrints(String line, String pattern) {
    StringWriter plain = new StringWriter();
    assertThat(PlainCtlLine.run(words(line), new PrintWriter(plain), new PrintWriter(plain)))
        .isTrue();
    StringWriter full = new StringWriter();
    PrintWriter writer = new PrintWriter(full);
    assertThat(Cairn.commandLine("ctl").setOut(writer).setErr(writer).execute(words(line)))
        .isZero();
    assertThat(plain.toString()).containsPattern(pattern);
    assertThat(withoutCounts(plain)).isEqualTo(withoutCounts(full));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--help",
        "faces -h",
        "facs",
        "faces extra",
        "faces --limit 5",
        "--limit 5 routes",
        "routes --limit many",
        "routes /a /b",
        "set /a",
        "--router",
        "--router --json",
        "--router a --router b",
        "--json --json",
        "--json=false",
        "erase -- -a",
        "trace /a"
      })
  void anyOtherIsLeftToTheFullParser(String line) {
    StringWriter text = new StringWriter();
    assertThat(PlainCtlLine.run(words(line), new PrintWriter(text), new PrintWriter(text)))
        .isFalse();
    assertThat(text.toString()).isEmpty();
  }

  /** Each question moves the counters, and with them the columns. */
  private static String withoutCounts(StringWriter text) {
    return text.toString().replaceAll("[\\d ]+", " ");
  }

  private static String[] words(String line) {
    return Splitter.on(' ')
        .splitToStream("ctl " + line)
        .map(word -> word.replace("SOCKET", folder.resolve("router.sock").toString()))
        .toArray(String[]::new);
  }
}
