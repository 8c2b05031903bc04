package cairn.tools.lab;

import static cairn.tools.CommandResult.cairn;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.tools.CommandResult;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A folder in which a test writes scenarios on a small network, and runs them. */
record LabFolder(Path path) {
  /** From a, the origin is 1 + 2 + 10 ms away through b, or 5 + 10 ms by the spare link. */
  static final String NETWORK =
      """
      network:
        routers: {a: {cache: 0}, b: {cache: 2}, c: {cache: 0}}
        links:
          - {between: [a, b], delay: 1ms}
          - {between: [b, c], delay: 2ms}
          - {between: [a, c], delay: 5ms, weight: 9}
        origins: [{prefix: /o, at: c, delay: 10ms}]
      """;

  Path write(String name, String text) throws IOException {
    return Files.writeString(path.resolve(name), text);
  }

  /** Runs the network with these further lines of a scenario. */
  CommandResult lab(String lines, Object... options) throws IOException {
    return cairn(
        Stream.concat(Stream.of("lab", write("s.yaml", NETWORK + lines)), Stream.of(options))
            .toArray());
  }

  /** Runs lce on a trace of {@code time,name} rows at router a. */
  JsonNode trace(String rows, String lines, String engine) throws IOException {
    write("t.csv", "router,time,name\na," + rows.replace(" ", "\na,"));
    return json(lab("strategies: [lce]\n" + lines, "--json", "--engine", engine)).at("/runs/0");
  }

  static JsonNode json(CommandResult result) throws IOException {
    assertThat(result.status()).as(result.err()).isZero();
    return new ObjectMapper().readTree(result.out());
  }

  /** Such as {@code hits=1 requests=2}. */
  static void assertFields(JsonNode run, String expected) {
    assertThat(
            Stream.of(expected.split(" "))
                .map(pair -> pair.split("=")[0])
                .map(key -> key + "=" + run.get(key))
                .collect(Collectors.joining(" ")))
        .isEqualTo(expected);
  }
}
