package cairn.tools.lab.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import com.google.common.collect.ImmutableList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioFileTest {
  private static final String NETWORK =
      """
      network:
        routers: {a: {cache: 1}, b: {cache: 3}, "010": {cache: 0}}
        links: [{between: [a, b]}, {between: [b, "010"]}]
        origins: [{prefix: /x, at: b}, {prefix: /y, at: b}]
      """;

  @TempDir Path folder;

  private Scenario read(String rest) throws IOException {
    return ScenarioFile.read(
        Files.writeString(folder.resolve("s.yaml"), NETWORK + rest), note -> {});
  }

  private Workload withFile(String workload, String csv) throws IOException {
    Files.writeString(folder.resolve("f.csv"), csv);
    return read("workload: " + workload).workload();
  }

  private static List<Arrival> all(Workload workload) {
    try (Arrivals arrivals = workload.open()) {
      return ImmutableList.copyOf(arrivals);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "router,name,time\na,/x/A,10.5\n010,/y/2,12\n",
        "\ufeffTime; Name; ROUTER\r\n\r\n10,5; /x/A; a\r\n;;\r\n12;\"/y/2\";010;\r\n",
        "name\trouter\ttime\n/x/A\ta\t10.5\n/y/2\t010\t1.2e1",
        "sep=;\nrouter;name;time\na;/x/A;10.5\n010;/y/2;12\n"
      })
  void tracesAreReadAsPeopleSaveThem(String csv) throws IOException {
    assertThat(all(withFile("{trace: f.csv}", csv)))
        .containsExactly(
            new Arrival(0, 0, Name.of("/x/A"), 1024),
            new Arrival(1_500_000_000, 2, Name.of("/y/2"), 1024));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      trace  | router,name~a,/x/1~~c,/x/1          | f.csv:4: router: unknown router 'c'
      trace  | router,name~a,/x/seg=z              | f.csv:2: name: '/x/seg=z' is not an NDN name
      trace  | router,nam~a,/x/1                   | f.csv:1: unknown column 'nam'; did you mean 'name'?
      trace  | a,/x/1                              | f.csv:1: this is not a header
      trace  | router,name~a                       | f.csv:2: name: a value is missing
      trace  | router,name~a,/x/1,2                | f.csv:2: the row has more cells
      trace  | router,name~a,"/x/1                 | f.csv:2: not valid CSV
      trace  | router,name,time~a,/x/1,2~a,/x/1,1  | f.csv:3: time goes back
      trace  | router,name                         | s.yaml:5: trace: the trace has 0 requests
      demand | router,name~a,/x/1                  | f.csv:1: the column 'rate' is missing
      demand | router,name,rate~a,/x/1,-1          | f.csv:2: rate: '-1' is too small
      demand | router,name,rate~a,/x/1,0           | no row has a rate above 0
      demand | router,name,rate,size~a,/x/1,1,2~b,/x/1,1,3 | f.csv:3: /x/1 has size 2
      """)
  void badRowsAreNamedBeforeAnythingRuns(String kind, String csv, String message) {
    assertThatThrownBy(() -> withFile("{" + kind + ": f.csv}", csv.replace('~', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      strategies: [lce]                              | 'workload' is missing
      workload: {trace: gone.csv}                    | s.yaml:5: trace: no such file
      workload: {warmup: 1}                          | s.yaml:5: workload: give exactly one
      workload: {ZIPF, consumers: [c]}               | s.yaml:5: consumers: unknown router 'c'
      workload: {ZIPF, rate: 1, pace: sequential}    | either 'rate' or 'pace'
      workload: {ZIPF}~strategies: [lce, LCE]        | s.yaml:6: strategies: the label 'lce' is already used
      workload: {ZIPF}~sweep: {seed: [1, 1]}         | s.yaml:6: seed: '1' is listed twice
      workload: {ZIPF}~events: [{fail: [a, "010"]}]  | s.yaml:6: fail: these two routers are not linked
      workload: {ZIPF}~events: [{at: -1s, fail: a}]  | s.yaml:6: at: '-1s' is negative
      workload: {ZIPF}~events: [{link: [a, b]}]      | s.yaml:6: events: write an event as
      """)
  void badScenariosAreNamedWithTheirLine(String text, String message) {
    assertThatThrownBy(
            () -> read(text.replace('~', '\n').replace("ZIPF", "zipf: {objects: 5, alpha: 1}")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.8, 1, 2})
  void zipfRequestsFollowTheStatedDemandAndRate(double alpha) throws IOException {
    Workload workload =
        read("workload: {zipf: {objects: 3, alpha: " + alpha + "}, requests: 20000, rate: 50}")
            .workload();
    List<Arrival> arrivals = all(workload);
    assertThat(workload.demand())
        .extracting(demand -> demand.name().toString())
        .containsExactly("/x/1", "/x/1", "/y/2", "/y/2", "/x/3", "/x/3");
    assertThat(workload.demand().get(0).rate() / workload.demand().get(2).rate())
        .isCloseTo(Math.pow(2, alpha), within(1e-9));
    for (WorkloadDemand demand : workload.demand()) {
      long count =
          arrivals.stream()
              .filter(each -> each.router() == demand.router() && each.name().equals(demand.name()))
              .count();
      assertThat(count / 20_000.0).isCloseTo(demand.rate(), within(0.012));
    }
    assertThat(arrivals.get(19_999).nanos() / 1e9).isCloseTo(400, within(10.0));
    assertThat(all(workload)).isEqualTo(arrivals).isNotEqualTo(all(workload.withSeed(2)));
  }

  @Test
  void driftMovesTheLastObjectToTheTop() throws IOException {
    Workload workload =
        read("workload: {zipf: {objects: 4, alpha: 10, drift: 0.5}, requests: 6}").workload();
    assertThat(all(workload))
        .extracting(arrival -> arrival.name().toString())
        .containsExactly("/x/1", "/x/1", "/y/4", "/y/4", "/x/3", "/x/3");
  }

  @Test
  void anObjectOfSizeNIsNSegments() throws IOException {
    Workload workload =
        withFile(
            "{demand: f.csv, requests: 3}",
            "router,name,rate,size\na,/x/1,1,2\na,/x/1,2,\nb,/x/2,0,1");
    assertThat(workload.demand()).containsExactly(new WorkloadDemand(0, Name.of("/x/1"), 1, 2));
    assertThat(all(workload))
        .extracting(Arrival::name)
        .containsExactly(Name.of("/x/1/seg=0"), Name.of("/x/1/seg=1"), Name.of("/x/1/seg=0"));
  }

  @Test
  void aTracesDemandIsThatOfItsMeasuredPart() throws IOException {
    assertThat(
            withFile(
                    "{trace: f.csv, warmup: 1, requests: 2}",
                    "router,name\na,/x/1\na,/x/2\na,/x/2\na,/x/3")
                .demand())
        .containsExactly(new WorkloadDemand(0, Name.of("/x/2"), 1, 1));
  }

  @Test
  void aSweepScalesTheFilesOwnCaches() throws IOException {
    List<Variant> variants =
        read("workload: {zipf: {objects: 5, alpha: 1}}\nsweep: {cache: [8, 40], seed: [4, 5]}")
            .variants();
    assertThat(variants)
        .extracting(variant -> variant.network().capacity(1) + " " + variant.workload().seed())
        .containsExactly("6 4", "6 5", "30 4", "30 5");
  }
}
