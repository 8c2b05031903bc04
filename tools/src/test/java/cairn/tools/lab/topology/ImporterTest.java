package cairn.tools.lab.topology;

import static cairn.tools.CommandResult.cairn;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.network.Network;
import cairn.forwarder.util.input.YamlNode;
import cairn.tools.CommandResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each sample is told by its content alone. In the tables, ~ ends a line. */
class ImporterTest {
  @TempDir Path folder;

  private CommandResult run(String text, Object... options) throws IOException {
    Path file = Files.writeString(folder.resolve("f"), text.replace('~', '\n'), ISO_8859_1);
    return cairn(Stream.concat(Stream.of("network", file), Stream.of(options)).toArray());
  }

  private static List<String> links(CommandResult result) {
    assertThat(result.status()).as(result.err()).isZero();
    return result
        .out()
        .lines()
        .filter(line -> line.contains("between"))
        .map(line -> line.replaceAll("\\w+: |[-{}\\[\\],\"]", "").strip())
        .toList();
  }

  /** The expected links are their ends, delay, weight, bandwidth and queue. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
      title~router~p NA 1 2~q NA 3 4~link~p q 5Mbps 7 2ms 20                 ! p q 2ms 7 5Mbit/s 20 !
      router~p~q~link~p q 2KBps 0 0.004 ns3::RedQueue,MaxSize=9p ns3::Loss   ! p q 4ms 0.001 16kbit/s 9 ! in seconds
      Creator "x"~graph~[ edge [ source 2 target 1 dist 4.0E+2 ]~node [ id 1 label "K&ouml;ln [1]" ] node [ id 2 label "M&#225;laga" ] ] ! Málaga Köln 1 2ms 2 ! from distance
      graph [ node [ id "p" ] node [ id "q" label "Liège" ] edge [ source "p" target "q" LinkSpeedRaw 1e9 ] edge [ source "p" target "q" LinkSpeedRaw 2e9 ] ] ! p Liège 2ms 2 3Gbit/s ! add their bandwidths
      graph [ node [ id 1 lat 300 lon 20 ] node [ id 2 lat 200 lon 9 ] edge [ source 1 target 2 ] ] ! 1 2 2ms 2 ! drawing
      {"edges": [{"source": 1, "target": 0, "delay_us": 500, "bw": 10, "weight": NaN}], "nodes": [{"id": 0, "name": "p"}, {"id": 1}]} ! 1 p 0.5ms 0.5 10Mbit/s ! in Mbit/s
      {"nodes": [{"name": "p"}, {"name": "q"}], "links": [{"source": 0, "target": 1, "capacity": 4e7}]} ! p q 2ms 2 40Mbit/s ! places in the list
      {"nodes": [{"id": "p", "pos": [0, 0]}, {"id": "q", "pos": [9, 0]}], "links": [{"source": "p", "target": "q", "capacity": "ask"}]} ! p q 5.004ms 5.004 ! cannot be read
      {"nodes": [{"id": "p", "pos": [0.1, 0.5]}, {"id": "q", "pos": [0.9, 0]}], "links": [{"source": "p", "target": "q"}]} ! p q 2ms 2 ! drawing
      Topology: ( 2 Nodes, 1 Edges )~Model ( 1 ): 2~Nodes: (2)~0 1 1 1 1 -1 RT_NODE~1 5 5 1 1 -1 RT_NODE~Edges: (2):~0 1 0 9 1.5 0.25 -1 -1 E_RT ! 1 0 1.5ms 1.5 250kbit/s ! 1 edge fewer
      ?SNDlib native format~META (~unit = GBITPERSEC~)~NODES (~p (0 0)~q ( 9 0 )~)~LINKS (~L ( p q ) 2.5 0 7 0 ( 40 1 )~)~DEMANDS (~D ( q p ) 1 9 UNLIMITED~) ! p q 5.004ms 5.004 2.5Gbit/s !
      <network><nodes coordinatesType="pixel"><node id="p"><coordinates><x>5</x><y>9</y></coordinates></node><node id="q"><coordinates><x>80</x><y>9</y></coordinates></node></nodes><link><source>p</source><target>q</target><preInstalledModule><capacity>34</capacity></preInstalledModule></link></network> ! p q 2ms 2 34Mbit/s ! pixels
      <topology><property name="delay_unit">seconds</property><property name="capacity_unit">MB/s</property><property name="buffer_unit">packets</property><node id="p"/><node id="q"/><link><from>p</from><to>q</to><property name="delay">0.003</property><property name="capacity">2</property><property name="buffer">30</property></link></topology> ! p q 3ms 3 16Mbit/s 30 !
      <graphml><key id="d" for="edge" attr.name="delay"><default>6</default></key><key id="w" for="node" attr.name="weight"><default>9</default></key><graph><node id="n0"><data key="g"><ShapeNode><NodeLabel/><NodeLabel>p<LabelModel/></NodeLabel></ShapeNode></data></node><node id="n1"><data key="name">q</data></node><edge source="n0" target="n1"/></graph></graphml> ! p q 6ms 6 ! in ms
      [NODES]~P: _~q: _~[Links]~p:Q delay=1500 bw=0.5 max_queue_size=8 loss=1  ! P q 1.5ms 1.5 500kbit/s 8 ! microseconds
      [links]~p:q delay=3msec~Q:P delay=4ms                                  ! p q 3ms 3 ! no [nodes] section
      [stations]~p: range=9~[accessPoints]~q: position=1,1,0~[links]~p:q _   ! p q 2ms 2 ! access points
      [stations]~p: position=0,0,0 range=9~q: position=8,0,0 range=9~r: position=30,0,0 range=9~[adhocNetwork]~adhoc: mode=g ! p q 2ms 2 ! 1 router dropped
      % a comment~p q~q p                                                    ! p q 2ms 2 ! merged
      p q 40                                                                 ! p q 40ms 40 ! third column
      p q {'weight': 3, 'delay': '1ms'}                                      ! p q 1ms 3 !
      p, q, 10Mbps, 5ms                                                      ! p q 5ms 5 10Mbit/s !
      Links~Cost;From;To;Latency (ms)~4;Le Mans;q;1,5                        ! Le Mans q 1.5ms 4 ! above the header
      from\tto\tdelay\tbw~p\tq\t\t2 500                                      ! p q 2ms 2 2.5Gbit/s !
      2 1~0 50 50~1 70 70~0 1 28                                             ! 0 1 2ms 28 ! Inet
      NODES 2~label x y~p 1 2~q 3 4~~EDGES 2~label src dest weight bw delay~e0 0 1 10 2500000 2200~e1 1 0 10 2500000 2200 ! p q 2.2ms 10 2.5Gbit/s ! Repetita
      router~#name city latitude longitude~p New York 0 0~q Ulm 0 9~link~#x y capacity(kbps) OSPF~p q 9920000 440 ! p q 5.004ms 440 9.92Gbit/s ! Abilene
      router~p NA 1 2~q NA 3 4~link~# x y capacity(kbps) OSPF Delay~p q 1Mbps 1 50ms ! p q 50ms 1 1Mbit/s !
      NODES 2~label x y~p 0 0~q 0 0~EDGES 1~Link_0 0 1 200 2400000 7         ! p q 7ms 200 2.4Gbit/s ! DEFO
      from,to,Bandwidth (MB/s)~p,q,2                                         ! p q 2ms 2 16Mbit/s !
      `# from to ms~p q 5`                                                   ! p q 5ms 5 ! third column
      64500|64501|-1|bgp                                                     ! 64500 64501 2ms 2 ! CAIDA
      `# src dst bandwidth(kbps) delay(microseconds)~p q 500 250`            ! p q 0.25ms 0.25 500kbit/s !
      """)
  void eachFormatIsReadAsItIsDefined(String text, String link, String note) throws IOException {
    CommandResult result = run(text);
    assertThat(links(result)).containsExactly(link);
    assertThat(result.err()).contains(note == null ? "caches are assumed" : note);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
      router~p~q~link~p q fast 1 2ms                        ! f:5: 'fast' is not a rate
      router~p~q~link~p r 1Mbps 1 2ms                       ! f:5: unknown node 'r'
      graph [~node [ id 1 ]~node [ label "x" ] ]            ! f:3: the node has no 'id'
      graph [~node [ id 1 ]                                 ! f:2: not valid GML
      graph [ node [ id 1 ] node [ id 2 ] ]                 ! 2 nodes but no link
      {"nodes": [{"id": 1}],~"links": [{"source": 1}]}      ! f:2: the link has no 'target'
      {"nodes": [{"id": 1},~                                ! not valid JSON
      Topology: ( 1 )~Nodes: (1)~0 1 1~Edges: (1)~0 0       ! f:5: expected an edge
      NODES (~p~q~)~LINKS (~L ( p q ) 0 0 0 0 ( )           ! no closing ')'
      <network>~<link><source>p</source></link></network>   ! f:2: <link> has no <target>
      <gexf><node id="1"/></gexf>                           ! 'gexf' is not read
      digraph g {~p -> q~}                                  ! this is Graphviz DOT
      graph g~{~graph [rankdir=LR]~p -- q~}                 ! this is Graphviz DOT
      *Vertices 2~1 "p"~2 "q"~*Edges~1 2                    ! this is Pajek
      package networks;~network n extends base {~}          ! OMNeT++ NED
      %%MatrixMarket matrix coordinate~3 3 2~1 2 5~2 3 5    ! this is Matrix Market
      c roads~p sp 2 1~a 1 2 7                              ! this is DIMACS
      $ns duplex-link $p $q 1Mb 2ms DropTail                ! ns-2 script
      p q -1                                                ! third-column
      link L1: N1 N2                                        ! ITDK
      NODES 1~label x y~p 0 0~EDGES 1~e 0 1 1 1 1           ! f:5: '1' is too large
      0 1 1~1 0 1~1 1 0                                     ! adjacency matrix
      1 2 3 4~2 3~3 4                                       ! adjacency list
      p q 1 100~q r 2 100                                   ! f:1: the third column and those after it
      Dear reader of this file                              ! f:1: column 3 holds 'of'
      p q~r s~t u                                           ! no two of the file's links
      from,to,bandwidth~p,q,"1,000"                         ! f:2: '1,000' could be 1000
      from;to;delay~p;q;0,5~q;r;1.250                       ! f:3: beside '0,5'
      """)
  void whatCannotBeReadIsNamed(String text, String message) throws IOException {
    CommandResult result = run(text);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message).hasLineCount(1);
  }

  @ParameterizedTest
  @CsvSource({
    "weight, 2ms 400",
    "bandwidth, 2ms 2 400Mbit/s",
    "distance, 2ms 2",
    "delay, 400ms 400"
  })
  void theUserSaysWhatAThirdColumnIs(String meaning, String rest) throws IOException {
    assertThat(links(run("p q 400", "--third-column", meaning))).containsExactly("p q " + rest);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
      p q~        ! p q~             ! 260000 ! f:250001: the file is over the limit of 250000 links
      p           ! ` 1`             ! 40000  ! f:1: the line is over the limit
      p           ! ` 1`             ! 4000   ! adjacency matrix
      <graphml>   ! <node id="p"/>~  ! 6000   ! f:5001: a network has at most 5000 routers
      graph [     ! node [ id 1 ]~   ! 6000   ! f:5001: a network has at most 5000 routers
      {"nodes": [ ! {"id": 1},~      ! 6000   ! f:5001: a network has at most 5000 routers
      """)
  void aHugeFileIsRefusedWhereItPassesTheLimit(
      String start, String entry, int count, String message) throws IOException {
    assertThat(run(start + entry.repeat(count)).err()).contains(message);
  }

  @Test
  void aLinkOfUnknownLengthIsNotFree() throws IOException {
    assertThat(links(run("p q 0~q r 0~r s 3~s t"))).endsWith("s t 3ms 3");
    assertThat(links(run("p q 0~q r"))).endsWith("q r 2ms 2");
  }

  @Test
  void everyLinkKeySurvivesARoundTrip() throws IOException {
    String file =
        """
        routers:
          p: {cache: 1}
          q: {cache: 2}
          r: {cache: 3}
        links:
          - {between: [p, q], delay: 1ms, weight: 1, mtu: 1420, reliability: false, bandwidth: 1.544Mbit/s, queue: 7}
          - {between: [q, r], weight: 2, addresses: ["10.0.1.1:6363", "[fd00::2]:7"], transport: tcp}
        """;
    assertThat(run(file).out()).isEqualTo(file);
    assertThat(run(file, "--cache", 6).out()).isEqualTo(file);
  }

  @ParameterizedTest
  @CsvSource({
    "f, false, true",
    "f, true, false",
    "'{file: f, capacities: true}', false, false",
    "'{file: f, capacities: false}', true, true"
  })
  void storedScenariosOfPacketsKeepTheirIdealLinks(
      String key, boolean fetchesObjects, boolean isIdeal) throws IOException {
    Files.writeString(folder.resolve("f"), "[links]\np:q delay=1ms bw=10");
    Network network =
        TopologyReader.read(
                YamlNode.parse(key, "s", folder),
                fetchesObjects,
                new TopologyReader.Setting() {},
                note -> {})
            .network();
    assertThat(network.options(0).isIdeal()).isEqualTo(isIdeal);
  }
}
