package cairn.forwarder.network;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkTest {
  @TempDir Path folder;

  private Network read(String text, Charset charset) throws IOException {
    return NetworkFile.read(Files.writeString(folder.resolve("net.yaml"), text, charset));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aFileIsReadAsPeopleSaveIt(String charset) throws IOException {
    String text =
        "Routers:\r\n  no: {Cache: 1e3}\r\n  010:\r\nLINKS:\r\n  - {between: [no, 010], delay: 1.5 ms}\r\n";
    for (String mark : List.of("", "\ufeff")) {
      Network network = read(mark + text, Charset.forName(charset));
      assertThat(network.names()).containsExactly("no", "010");
      assertThat(network.capacity(0)).isEqualTo(1000);
      assertThat(network.links().get(0).delay()).isEqualTo(Duration.ofNanos(1_500_000));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      linsk: []                                  | did you mean 'links'
      ROUTERS: {}                                | already given on line 1
      links: [{between: [r1, r3]}]               | unknown router 'r3'
      links: [{between: [r1, r2], delay: -1ms}]  | is negative
      links: [{between: [r1, r2], delay: 5}]     | with its unit
      origins: [{prefix: video, at: r1}]         | starts with '/'
      links: ]                                   | not valid YAML
      """)
  void anErrorNamesItsLineAndCause(String line, String cause) {
    assertThatThrownBy(() -> read("routers: {r1: {}, r2: {}}\n" + line, UTF_8))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("net.yaml:2:")
        .hasMessageContaining(cause);
  }

  @Test
  void aPrefixMayHaveSeveralOriginsOfWhichEachRouterUsesTheNearest() throws IOException {
    String links =
        "routers: {a: {}, b: {}, c: {}}\nlinks: [{between: [a, b]}, {between: [b, c]}]\n";
    Network network =
        read(
            links + "origins: [{prefix: /o, at: a, delay: 9ms}, {prefix: /o, at: c, delay: 1ms}]",
            UTF_8);
    assertThat(network.prefixes()).containsExactly(Name.of("/o"));
    assertThat(IntStream.range(0, 3).map(from -> network.originOf(Name.of("/o/1"), from).router()))
        .as("by weight, and then by delay")
        .containsExactly(0, 2, 2);
    assertThat(network.topologyFingerprint()).isEqualTo(read(links, UTF_8).topologyFingerprint());
    assertThatThrownBy(
            () -> read(links + "origins: [{prefix: /o, at: a}, {prefix: /o, at: a}]", UTF_8))
        .hasMessageContaining("net.yaml:3:")
        .hasMessageContaining("/o already has an origin at 'a'");
  }

  @Property(seed = "1", tries = 40)
  void everyRouterOnAPathAgreesWithItBothWays(@ForAll long seed) {
    Network network = TestDomain.random(new SplittableRandom(seed), 16, router -> 1);
    ShortestPaths paths = network.paths();
    for (int from = 0; from < network.size(); from++) {
      for (int to = 0; to < network.size(); to++) {
        int[] path = paths.path(from, to);
        for (int i = 0; i + 1 < path.length; i++) {
          assertThat(paths.nextHop(path[i], to)).isEqualTo(path[i + 1]);
          assertThat(paths.nextHop(path[i + 1], from)).isEqualTo(path[i]);
        }
      }
    }
  }

  @Property(tries = 50)
  void aPathIsTheSameWhicheverTreesWereComputedBefore(@ForAll long seed) {
    Network network = TestDomain.random(new SplittableRandom(seed), 16, router -> 1);
    Network copy = network.withOrigins(List.of());
    SplittableRandom random = new SplittableRandom(seed);
    BitSet down = new BitSet();
    random.ints(4, 0, Math.max(1, network.links().size())).forEach(down::set);
    ShortestPaths paths = network.pathsWithout(down);
    assertThat(network.pathsWithout(down)).isSameAs(paths);
    for (int query = 0; query < 40; query++) {
      int from = random.nextInt(network.size());
      int to = random.nextInt(network.size());
      int[] path = copy.pathsWithout(down).path(from, to);
      assertThat(paths.isReachable(from, to)).isEqualTo(path.length > 0);
      assertThat(paths.hops(from, to)).isEqualTo(path.length - 1);
      assertThat(paths.nextHop(from, to)).isEqualTo(path.length > 1 ? path[1] : Network.NONE);
    }
  }
}
