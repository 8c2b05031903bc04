package cairn.tools.operations.bench;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import cairn.tools.CommandResult;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchCommandTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --loads mis                | miss
          --loads hit,file           | need --compare
          --loads domain-lce         | need --compare
          --rounds 2                 | need --compare
          --compare --port 7000      | routers of its own
          --compare --rounds 0       | from 1 to 99
          --compare nowhere/cairn    | is not cairn, nfd, ndnd, relay or the path
          --seconds 0                | over 0
          """)
  void badUsageIsNamedBeforeAnythingStarts(String arguments, String cause) {
    CommandResult result = CommandResult.cairn((Object[]) ("bench " + arguments).split(" ", -1));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(cause);
  }

  @Test
  void aRowHasMediansAndRatiosWithinItsLoad() {
    Figures cairn =
        Figures.medianOf(
            List.of(
                turn("miss", "cairn", 900),
                turn("miss", "cairn", 100),
                turn("miss", "cairn", 800)));
    StringWriter printed = new StringWriter();
    Figures.tableOf(List.of(cairn, turn("hit", "nfd", 50), turn("miss", "nfd", 100)))
        .print(new PrintWriter(printed));
    assertThat(printed.toString()).containsPattern("miss +cairn +800 +8.00 +- +- .* 3\\R");
  }

  @Test
  void scatteredNamesAreNotConsecutiveButGiveTheirNumbersBack() {
    PacketTemplates packets = new PacketTemplates(Name.of("/p"), BenchLoad.MISS_SCATTERED);
    Data data = packets.dataFor(packets.interest(3, 0));
    assertThat(Data.decode(data.toBytes()).name())
        .isEqualTo(Name.of("/p/%C0%00%00%00%00%00%00%00"));
    assertThat(packets.numberOf(data)).isEqualTo(3);
  }

  private static Figures turn(String load, String router, long perCpuSecond) {
    return new Figures(load, router, perCpuSecond, 1, 1, 0, 1, 1, 1);
  }
}
