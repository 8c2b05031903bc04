package cairn.tools.lab.scenario;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkFile;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.YamlNode;
import com.google.common.collect.ImmutableList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordedLogTest {
  private static final String STAR =
      """
      routers: {a: {cache: 1}, hub: {cache: 1}, c: {cache: 1}}
      links: [{between: [a, hub]}, {between: [hub, c]}]
      origins: [{prefix: /x, at: hub}, {prefix: /y, at: hub}]
      """;

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();
  private String network = STAR;

  private List<Arrival> play(String keys, String log) throws IOException {
    Files.writeString(folder.resolve("f"), log.replace('~', '\n').replace('^', '\t'), ISO_8859_1);
    Network routers = NetworkFile.read(YamlNode.parse(network, "n", folder));
    Workload workload =
        WorkloadReader.read(YamlNode.parse("{" + keys + "}", "s", folder), routers, notes::add);
    try (Arrivals arrivals = workload.open()) {
      return ImmutableList.copyOf(arrivals);
    }
  }

  private static String id(Arrival arrival) {
    return new String(arrival.name().component(-1), ISO_8859_1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
      f ! h - - [09/May/2021:10:00:00 +0200] "GET /p HTTP/1.1" 200 70~h - - [09/May/2021:08:00:02 +0000] "GET /q" 200 9
      f ! ::1 - ann lee [09/May/2021:10:00:00 +0200] "GET /p HTTP/2.0" 200 70 "-" "A \\"b\\" 200 1"~h - - [09/May/2021:10:00:01 +0200] "POST /r HTTP/1.1" 200 1 "-" "-"~h - - [09/May/2021:10:00:01 +0200] "-" 408 - "-" "-"~h - - [09/May/2021:10:00:02 +0200] "GET /q HTTP/1.1" 206 9 "-" "-" 0.01
      f ! local - - [Mon Oct 24 13:41:41 1994] "GET /p HTTP/1.0" 200 70~local - - [Mon Oct 24 13:41:43 1994] "GET /q HTTP/1.0" 200 9
      f ! 1600000000.500   12 10.0.0.1 TCP_MISS/200 70 GET /p - DIRECT/10.0.0.9 text/html~1600000001.000 1 10.0.0.1 TCP_TUNNEL/200 5 CONNECT h:443 - DIRECT/h -~1600000002.500 3 10.0.0.2 TCP_HIT/200 9 GET /q - NONE/- -
      f ! Exported by the proxy~~Timestamp;URL;Bytes;Note~7,5;/p;70;"two~lines"~9,5;/q;9;
      f ! #Version: 1.0~#Fields: date time c-ip cs-uri-stem sc-bytes~2021-05-09 23:59:59 h /p 70~#Date: later~2021-05-10 00:00:01 h /q 9
      f ! time_ms,name,size~500,/p,70~time_ms,name,size~2500,/q,9
      {file: f, name: Path, time: At, size: Sent} ! at^path^sent~1600000000000^/p^70~1600000002000^/q^9
      {file: f, name: 2, time: 1, size: 3}        ! 10  /p  70~12 /q   9
      {file: f, name: 2, time: 1, size: 3}        ! when,what,length~10,/p,70~12,/q,9
      {file: f, name: 2, time: 4, size: 3}        ! 1::/p::70::1360000000~2::/q::9::1360000002
      {file: f, name: 1, time: [2, 3], size: 4}   ! /p|12/31/2020|11:59:59 PM|70~/q|1/1/2021|12:00:01 AM|9
      {file: f, name: 1, time: 2, size: 3, time-unit: us} ! /p,0,70~/q,2000000,9
      {file: f, name: 1, time: 2, size: 3, date-order: day-first} ! /p,01/02/2021 23:59:59,70~/q,02/02/2021 00:00:01,9
      f ! name,time,size~/q,12,9~/p,10,70
      """)
  void everyFormatGivesNamesTimesAndSizes(String trace, String log) throws IOException {
    assertThat(play("fetch: segments, trace: " + trace, log))
        .extracting(each -> id(each) + " " + each.nanos() / 1e9 + " " + each.bytes())
        .containsExactly("/p 0.0 70", "/q 2.0 9");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
      7~8~7                 ! 7 8 7
      block~7~8~*~9         ! block 7 8 9
      block~7~8~9~7         ! 7 8 9 7
      id~k1~# end~k2        ! k1 k2
      /a,b~/a~/a/~/a//b     ! /a,b /a /a/ /a//b
      client,name~,1~,2     ! 1 2
      router,name,tag~a,4,z ! 4
      """)
  void idsAreObjects(String log, String ids) throws IOException {
    assertThat(play("trace: f", log))
        .extracting(RecordedLogTest::id)
        .containsExactly(ids.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
      trace: f                             ! 1,2,3~4,5,6            ! f:1: this is not a header
      trace: f                             ! # nothing              ! the file is empty
      trace: f                             ! {"url": "/p"}          ! this is JSON
      trace: f                             ! routr,name~a,/x/1      ! did you mean 'router'?
      trace: f                             ! name,time~p,soon~q,later~r,1 ! f:2: time: 'soon' is not a time
      trace: f                             ! name,time~p,01/02/2021~q,03/02/2021 ! f:2: time: '01/02/2021' may have the day or
      trace: f                             ! name;time~p;0,5~q;1~r;1.250 ! f:4: time: beside '0,5', '1.250' could be 1250
      trace: f                             ! lbn,time~7,1           ! 'trace: {file: F, name: COLUMN}'
      trace: f                             ! h - - [09/May/2021:10:00:00 +0200] "POST /p" 200 7 ! only a GET
      trace: {file: f, name: link}         ! url,time~p,1           ! the column 'link' is missing
      trace: {file: f, name: 4}            ! p,1~q,2                ! most lines have no column 4
      trace: {file: f, name: 0}            ! p,1                    ! numbered from 1
      trace: f, consumers: all             ! router,name~a,/x/1     ! names its own routers
      trace: f, object-size: 1kB           ! 7                      ! add 'fetch: segments'
      demand: f                            ! router;name;rate~a;/x/1;1.250~c;/x/2;0,5 ! f:3: rate: beside '0,5', '1.250'
      """)
  void whatCannotBeReadIsNamed(String keys, String log, String message) {
    assertThatThrownBy(() -> play(keys, log))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aFewBrokenLinesAreCountedAndTheFirstIsNamed() throws IOException {
    String log = "name,time~p,1~\"q,2~r,3~s,x~" + "z".repeat(70_000) + "~t,5~u,6";
    assertThat(play("trace: f", log))
        .extracting(RecordedLogTest::id)
        .containsExactly("p", "r", "t", "u");
    assertThat(notes)
        .anyMatch(note -> note.contains("3 broken lines skipped; the first is line 3"));
  }

  @Test
  void aClientKeepsItsRouterAndAnObjectItsOrigin() throws IOException {
    String log =
        IntStream.range(0, 200)
            .mapToObj(i -> "c" + i % 50 + "," + i % 50)
            .collect(Collectors.joining("~", "client,name~", ""));
    List<Arrival> arrivals = play("trace: f, consumers: [c, a]", log);
    assertThat(arrivals.stream().map(each -> each.router() + " " + each.name()).distinct())
        .hasSize(50);
    assertThat(arrivals).extracting(Arrival::router).containsOnly(0, 2);
    assertThat(arrivals)
        .extracting(each -> each.name().prefix(1).toString())
        .containsOnly("/x", "/y");
    assertThat(play("trace: f, consumers: [a, c]", log)).isEqualTo(arrivals);
    assertThat(play("trace: f, consumers: all", "7~".repeat(60)))
        .extracting(Arrival::router)
        .containsOnly(0, 1, 2);
  }

  @Test
  void namesThatDifferStayDifferentObjects() throws IOException {
    String tail = "w".repeat(9000);
    String log = "/x/a~/x/a/~/x//a~/caf\u00e9~/caf\u00e8~/" + tail + "1~/" + tail + "2~/100%";
    assertThat(play("trace: f", log)).extracting(Arrival::name).hasSize(8).doesNotHaveDuplicates();
    assertThat(notes).anyMatch(note -> note.contains("Latin-1"));
  }

  @Test
  void anObjectWithNoSizeHasTheScenariosSize() throws IOException {
    assertThat(play("trace: f, fetch: segments, object-size: 8kB", "name,size~p,-~q,\"1,024\"~r,0"))
        .extracting(Arrival::bytes)
        .containsExactly(8000L, 1024L, 0L);
    assertThat(
            play(
                "demand: f, fetch: segments, payload: 100, requests: 1",
                "router,name,rate,size~a,/x/1,1,3"))
        .extracting(each -> each.name() + " " + each.bytes())
        .containsExactly("/x/1 300");
  }

  @Test
  void aLogFarOutOfOrderIsRefusedOnlyIfItsTimesAreUsed() throws IOException {
    String log = "name,time~" + "p,9~".repeat(TraceSource.SORT_WINDOW + 1) + "q,1~".repeat(2000);
    assertThatThrownBy(() -> play("trace: f", log)).hasMessageContaining("sort it by time");
    assertThat(play("trace: f, rate: 5, requests: 1", log)).hasSize(1);
  }

  @Test
  void aLoneDefaultConsumerIsPointedOut() throws IOException {
    network =
        STAR.replace("routers: {", "routers: {d: {cache: 1}, ")
            .replace("links: [", "links: [{between: [a, c]}, {between: [c, d]}, ");
    play("zipf: {objects: 5, alpha: 1}, requests: 1", "");
    assertThat(notes).singleElement().asString().contains("'d'", "consumers: all");
  }
}
