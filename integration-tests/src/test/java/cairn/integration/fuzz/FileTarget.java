package cairn.integration.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.util.input.InputException;
import cairn.tools.lab.scenario.ScenarioFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Topologies, traces and demand files, none of which can name another file. */
final class FileTarget implements Target {
  private static final String NETWORK =
      """
      routers: {a: {cache: 1, address: "127.0.0.1:6363"}, "b": {cache: 2}}
      links:
        - {between: [a, b], delay: 2ms, weight: 1.5}
      origins: [{prefix: /o, at: b, delay: 1s}]
      """;

  private record Kind(String file, String scenario, String sample) {
    static Kind topology(String file, String sample) {
      return new Kind(
          file, "network: " + file + "\nworkload: {zipf: {objects: 5, alpha: 1}}", sample);
    }

    static Kind workload(String key, String sample) {
      return new Kind(
          "in.csv", "workload: {" + key + ": in.csv}\nnetwork:\n" + NETWORK.indent(2), sample);
    }
  }

  private static final List<Kind> KINDS =
      List.of(
          Kind.topology("in.yaml", NETWORK),
          Kind.topology(
              "in.yaml",
              "%YAML 1.1\n---\nrouters: {\"\\U00000061\": &c {cache: !!int 1}, \"\\x62\": *c}\nlinks: [{between: [a, b]}]\norigins:\n- at: a\n  prefix: >2-\n    /o\n"),
          Kind.topology(
              "in.graphml",
              "<!DOCTYPE graphml [<!ENTITY e 'x'>]><graphml><node id='&#65;'/><node id='b'><data key='label'><![CDATA[B]]></data></node><!-- c --><edge source='A' target='b'/></graphml>"),
          Kind.topology(
              "in.graphml",
              """
          <?xml version="1.0" encoding="utf-8"?><graphml><key id="l" for="node" attr.name="label"/>
          <key id="x" for="node" attr.name="Longitude"/><key id="y" for="node" attr.name="Latitude"/><key id="d" for="edge" attr.name="delay"/>
          <graph><node id="0"><data key="l">A</data><data key="x">1.5</data><data key="y">50</data></node>
          <node id="1"><data key="x">2</data><data key="y">-3e1</data></node><edge source="0" target="1"><data key="d">4</data></edge></graph></graphml>
          """),
          Kind.topology("in.intra", "A,+B1 C2 1.5\nC2 A,+B1 1.5\nC2 D 7\n"),
          Kind.topology(
              "in.cch",
              "1 @A,+B + bb (2) &1 -> <2> <3> {-7} =a.example r0\n2 @C (1) -> <1> =b.example r0\n3 @C (1) -> <1> =c! r1\n-7 =x r1\n"),
          Kind.topology(
              "in.conf",
              "[nodes]\na: _ cache=5 # note\nb: _\n[switches]\ns: _\n[links]\na:b delay=10ms bw=5\nb:s delay=1ms\n"),
          Kind.workload("trace", "time,router,name\n0.5,a,/o/1\n1e1,\"b\",/o/%41/seg=2\n"),
          Kind.workload("demand", "router;name;rate;size\r\na;/o/1;0,5;2\r\nb;/o/2;3;\r\n"));

  private final Path folder = Path.of(System.getProperty("fuzz.folder", "target"));

  @Override
  public List<byte[]> seeds() {
    return KINDS.stream()
        .map(kind -> Target.choosing(KINDS.indexOf(kind), kind.sample.getBytes(UTF_8)))
        .toList();
  }

  @Override
  public void take(byte[] input) {
    Kind kind = Target.choose(input, KINDS);
    try {
      Files.write(folder.resolve(kind.file), Target.rest(input));
      ScenarioFile.read(
          Files.writeString(folder.resolve("fuzzed-scenario.yaml"), kind.scenario), note -> {});
    } catch (InputException refused) {
      assertThat(Target.rest(input))
          .as(refused.getMessage())
          .isNotEqualTo(kind.sample.getBytes(UTF_8));
      assertThat(refused.getMessage()).contains(folder.toString()).hasLineCount(1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
