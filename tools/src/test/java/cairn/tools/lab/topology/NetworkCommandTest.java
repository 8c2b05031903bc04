package cairn.tools.lab.topology;

import static cairn.tools.CommandResult.cairn;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkFile;
import cairn.forwarder.util.input.YamlNode;
import cairn.tools.CommandResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkCommandTest {
  private static final String GRAPH =
      """
      <?xml version="1.0"?>
      <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
        <key id="a" attr.name="Latitude"/><key id="o" attr.name="Longitude"/><key id="l" attr.name="label"/>
        <graph>
          <node id="0"><data key="l">no</data><data key="a">0</data><data key="o">0</data></node>
          <node id="1"><data key="l">A &amp; B</data><data key="a">0</data><data key="o">9</data></node>
          <node id="2"><data key="l">no</data></node>
          <node id="3"/>
          <edge source="0" target="1"/><edge source="1" target="0"/>
          <edge source="1" target="2"/><edge source="2" target="2"/>
        </graph>
      </graphml>
      """;

  @TempDir Path folder;

  private CommandResult run(String name, String text) throws IOException {
    return cairn("network", Files.writeString(folder.resolve(name), text));
  }

  private static Network printed(CommandResult result) {
    assertThat(result.status()).as(result.err()).isZero();
    return NetworkFile.read(YamlNode.parse(result.out(), "output", Path.of("")));
  }

  private static Network generate(String options) {
    return printed(cairn((Object[]) ("network --generate " + options).split(" ")));
  }

  private static int[] capacities(Network network) {
    return IntStream.range(0, network.size()).map(network::capacity).toArray();
  }

  @Test
  void graphMlIsTidiedAndSaysHow() throws IOException {
    CommandResult result = run("zoo.graphml", GRAPH);
    Network network = printed(result);
    assertThat(network.names()).containsExactly("no", "A & B", "no-2");
    // Nine degrees of the equator are 1,001 km.
    assertThat(network.links())
        .extracting(link -> link.delay().toNanos())
        .containsExactly(5_004_000L, 5_004_000L);
    assertThat(result.err())
        .contains(
            "1 link merged",
            "to itself dropped",
            "1 router dropped",
            "2 nodes without coordinates",
            "'no-2'");
    assertThat(run("again.yaml", result.out()).out()).isEqualTo(result.out());
  }

  @Test
  void entitiesAreNotResolved() throws IOException {
    Path other = Files.writeString(folder.resolve("other.txt"), "elsewhere");
    CommandResult result =
        run(
            "zoo.graphml",
            GRAPH
                .replace(
                    "<graphml",
                    "<!DOCTYPE graphml [<!ENTITY x SYSTEM '" + other.toUri() + "'>]><graphml")
                .replace("&amp;", "&x;"));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.out() + result.err()).contains("zoo.graphml:6").doesNotContain("elsewhere");
  }

  @Test
  void aControlCharacterInADoctypeIsOneMessage() throws IOException {
    CommandResult result = run("zoo.graphml", "<!DOCTYPE graphml [\u0001]><graphml/>");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("zoo.graphml", "DOCTYPE").hasLineCount(1);
  }

  @Test
  void lineFormatsAreKnownByTheirContent() throws IOException {
    Network latencies = printed(run("a.txt", "Rome,+IT1 Bari2 4\r\nBari2 Rome,+IT1 3\r\n"));
    assertThat(latencies.names()).containsExactly("Rome,+IT1", "Bari2");
    assertThat(latencies.links()).containsExactly(new Network.Link(0, 1, Duration.ofMillis(3), 3));
    Network map =
        printed(
            run(
                "b.txt",
                "1 @Rome + bb (1) &1 -> <2> {-7} =a r0\n2 @Bari (1) -> <1> =b r0\n-7 =x r1\n"));
    assertThat(map.names()).containsExactly("1", "2");
    Network mini =
        printed(
            run(
                "c.txt",
                "# two\n[nodes]\nno: _ cpu=1\nse:_\n[links]\nno:se bw=10 delay=7ms # far\n"));
    assertThat(mini.links()).containsExactly(new Network.Link(0, 1, Duration.ofMillis(7), 7));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a.intra   | a b 1~b c -2                     | a.intra:2: '-2ms' is negative
      a.intra   | a b                              | a.intra:1: expected two routers
      a.conf    | [nodes]~ab: _~[links]~ab:ac      | a.conf:4: unknown node 'ac'
      a.cch     | 1 @x -> <2>~what                 | a.cch:2: expected a router
      a.graphml | <graphml>~<node/></graphml>      | a.graphml:2: <node> has no 'id'
      a.graphml | <graphml>~<node id="1">          | a.graphml:2: not valid XML
      a.graphml | <graphml/>                       | names no router
      """)
  void badFilesAreNamedWithTheirLine(String name, String text, String message) throws IOException {
    CommandResult result = run(name, text.replace('~', '\n'));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message).hasLineCount(1);
  }

  @ParameterizedTest
  @CsvSource({"line, 49", "tree, 49", "random-tree, 49", "scale-free, 97"})
  void generatedNetworksAreConnectedAndRepeatable(String shape, int links) {
    Network network = generate(shape + " --routers 50 --seed 3");
    assertThat(network.links()).hasSize(links);
    assertThat(IntStream.range(0, 50)).allMatch(router -> network.paths().isReachable(0, router));
    assertThat(generate(shape + " --routers 50 --seed 3").fingerprint())
        .isEqualTo(network.fingerprint());
  }

  @Test
  void cachesAddUpToTheBudget() {
    String line = "line --routers 5 --cache 103 --cache-placement ";
    assertThat(capacities(generate(line + "uniform"))).containsExactly(21, 21, 21, 20, 20);
    assertThat(capacities(generate(line + "degree"))).containsExactly(13, 26, 26, 25, 13);
    assertThat(capacities(generate(line + "betweenness"))).containsExactly(0, 31, 41, 31, 0);
  }

  @Test
  void originsArePlacedByDegreeOrByName() {
    assertThat(generate("tree --routers 7 --origins 2").origins())
        .extracting(Network.Origin::router)
        .containsExactly(1, 2);
    assertThat(generate("tree --routers 7 --origins-at r5 --origins-at r0").origins())
        .extracting(Network.Origin::router)
        .containsExactly(5, 0);
    assertThat(generate("tree --routers 7 --origins 7 --origin-placement random").origins())
        .extracting(Network.Origin::router)
        .doesNotHaveDuplicates()
        .hasSize(7);
  }

  @Test
  void tooManyRoutersAreRefused() {
    assertThat(cairn("network", "--generate", "line", "--routers", "5001").err())
        .contains("--routers: '5001' is too large; the most is 5000");
  }
}
