package cairn.tools.lab.scenario;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkFile;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.YamlNode;
import cairn.tools.lab.trace.LogReader;
import cairn.tools.lab.trace.LoggedRequest;
import cairn.tools.lab.trace.TraceFile;
import com.google.common.collect.ImmutableList;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
      f ! `#Fields: date time cs-uri-stem sc-bytes~2021-05-09 10:00:00 /p 70~#Fields: time date cs-method sc-status sc-bytes cs-uri-stem~10:00:01 2021-05-09 POST 200 1 /r~10:00:01 2021-05-09 GET 404 1 /r~10:00:02 2021-05-09 GET 200 9 /q`
      f ! {"ts": 5.5, "name": "web", "request": {"method": "GET", "uri": "/p", "tags": [1]}, "size": 70}~{"ts": 6, "request": {"method": "PUT", "uri": "/r"}}~{"size": "9", "request": {"uri": "/q"}, "ts": 7.5}
      f ! {"time_local": "09/May/2021:10:00:00 +0200", "request": "GET /p HTTP/1.1", "status": 200, "body_bytes_sent": 70}~{"time_local": "09/May/2021:10:00:01 +0200", "request": "POST /r HTTP/1.1", "status": 200}~{"time_local": "09/May/2021:10:00:02 +0200", "request": "GET /q HTTP/1.1", "status": 200, "body_bytes_sent": 9}
      {file: f, name: a.b, time: t, size: n}      ! {"a": {"b": "/p"}, "t": 1, "n": 70}~{"a": {"b": "/q"}, "t": 3, "n": 9}
      f ! relative_unix^hashed_path_query^image_type^response_size^time_firstbyte~0^/p^png^70^0.1~2^/q^png^9^0.1
      f ! 0,/p,2,70,1,get,0~1,/r,2,5,1,set,60~1,/p,2,0,1,delete,0~2,/q,2,9,1,gets,0
      f ! op_time,key,key_size,op,op_count,size~4,/p,2,GET,1,70~5,/p,2,SET,1,70~6,/q,2,GET,1,9
      f ! Time (min),name,Size (kB)~1,/p,0.07~1.03333333333333,/q,0.009
      f ! Date,name,sizeBytes~45352.5,/p,70~45352.500023148148148,/q,9
      f ! name,time,size~/p,2021-04-04 02:59:59 AEDT,70~/q,2021-04-04 02:00:01 AEST,9
      f ! name,time,size~/p,2021-04-04 02:59:59 WIB,70~/q,2021-04-04 03:00:01 WIB,9
      f ! name,time,size~,ms,(kB)~/p,0,0.07~/q,2000,0.009
      {file: f, time: 1, name: 2, size: 3}        ! Report,,~at,id,length~ms,,kB~0,/p,0.07~2000,/q,0.009
      f ! name,time,size~/p,23:59:59,70~/q,00:00:01,9
      f ! name,time,size~/p,638450000000000000,70~/q,638450000020000000,9
      {file: f, time: 1, name: 3, size: 4}        ! 133500000000000000,Read,/p,70~133500000010000000,Write,/r,1~133500000020000000,Read,/q,9
      {file: f, time: 1, name: 2, size: 3}        ! at_ms, id, object_size (KB)~0,/p,0.07~2000,/q,0.009
      {file: f, time: 1, name: 2, size: 3}        ! `# at_ms,id,length~0,/p,70~2000,/q,9`
      {file: f, name: SeqNo, time: Time, size: N} ! Time^SeqNo^Type^N~1^/p^LastDelay^70~1^/p^FullDelay^70~3^/q^LastDelay^9~3^/q^FullDelay^9
      {file: f, where: {op: [get, set]}}          ! time,name,size,op~1,/p,70,get~2,/r,1,delete~3,/q,9,set
      {file: f, where: {site: "a*z"}, unless: {name: "*.js"}} ! time,name,size,site~1,/p,70,az~1,/r,1,a~2,/r.js,1,az~3,/q,9,a-z
      """)
  void everyFormatGivesNamesTimesAndSizes(String trace, String log) throws IOException {
    assertThat(play("fetch: segments, trace: " + trace, log))
        .extracting(
            each -> id(each) + " " + Math.round(each.nanos() / 1e6) / 1e3 + " " + each.bytes())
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
      name,status~1,200~2,404~3,oops~4,304~5,500 ! 1 4
      name,kind~1,Read~2,Write~3,oops~4,Read~5,Write ! 1 4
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
      trace: f                             ! [{"url": "/p"}]        ! this is JSON
      trace: f                             ! <html>~<body>          ! a web page
      trace: f                             ! name,time~p,45352.5~q,45352.75 ! 'trace: {file: F, time-unit: days}'
      trace: f                             ! name,size (sectors)~p,8 ! f:1: the unit of the column 'size (sectors)'
      trace: {file: f, name: 1, size: 2}   ! id,length (furlongs)~p,8 ! size-unit
      trace: f                             ! name,time~p,2021-03-28 00:59 GMT~q,2021-03-28 02:00 IST ! f:3: time: it is not known how far apart
      trace: {file: f, where: {sit: a}}    ! name,site~p,a          ! s:1: where: unknown column 'sit'; did you mean 'site'?
      trace: {file: f, sample: 10}         ! p                      ! the most is 1
      trace: f                             ! routr,name~a,/x/1      ! did you mean 'router'?
      trace: f                             ! name,time~p,soon~q,later~r,1 ! f:2: time: 'soon' is not a time
      trace: f                             ! name,time~p,01/02/2021~q,03/02/2021 ! f:2: time: '01/02/2021' may have the day or
      trace: f                             ! name;time~p;0,5~q;1~r;1.250 ! f:4: time: beside '0,5', '1.250' could be 1250
      trace: f                             ! lbn,time~7,1           ! 'trace: {file: F, name: COLUMN}'
      trace: f                             ! h - - [09/May/2021:10:00:00 +0200] "POST /p" 200 7 ! only a GET
      trace: {file: f, name: link}         ! url,time~p,1           ! unknown column 'link'; choose from url, time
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

  /** Each log has three requests: one client asks for two objects, and then for the first again. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
      `#Fields: c-ip cs(Host) cs-uri-stem cs-uri-query~` ! 10.0.0.1^h^/t^x=@ ! h/t?x=1 ! 10.0.0.1
      `#Fields: cs-uri-stem cs-uri-query c-ip~` ! /t@ - 10.0.0.1 ! /t1 ! 10.0.0.1
      `` ! {"remote_addr": "10.0.0.1", "host": "h", "uri": "/t", "args": "x=@"} ! h/t?x=1 ! 10.0.0.1
      `` ! h:443 10.0.0.1 - - [09/May/2021:10:00:00 +0200] "GET /t@ HTTP/1.1" 200 7 ! h/t1 ! 10.0.0.1
      `` ! 10.0.0.1, 10.9.9.9 - - [09/May/2021:10:00:00 +0200] "GET /t@ HTTP/1.1" 200 7 ! /t1 ! 10.0.0.1
      `` ! 10.0.0.1 - - [09/May/2021:10:00:00 +0200] "GET http://h/t@ HTTP/1.1" 200 7 "-" "curl" ! http://h/t1 ! 10.0.0.1
      `` ! May  9 10:00:00 web nginx: 10.0.0.1 - - [09/May/2021:10:00:00 +0200] "GET /t@ HTTP/1.1" 200 7 ! /t1 ! 10.0.0.1
      `` ! 79a5 b [09/May/2021:10:00:00 +0000] 10.0.0.1 - 3E57 REST.GET.OBJECT t@ "GET /t@?sig=9 HTTP/1.1" 200 - 5 7 1 1 "-" "curl" - ! b/t1 ! 10.0.0.1
      `` ! h2 2021-05-09T10:00:00.186641Z app/lb/50 10.0.0.1:281@ 10.0.0.9:80 0.000 0.001 0.000 200 200 34 7 "GET https://h:443/t@ HTTP/2.0" "curl/8" - - ! https://h:443/t1 ! 10.0.0.1
      `` ! 133500000000000000,web,0,Read,409@,512,90 ! web,0,4091 ! ``
      """)
  void aNameHoldsAllThatTellsObjectsApart(String head, String row, String name, String client)
      throws IOException {
    String log =
        head
            + Stream.of("1", "2", "1")
                .map(id -> row.replace("@", id) + "~")
                .collect(Collectors.joining());
    assertThat(play("trace: f", log))
        .extracting(RecordedLogTest::id)
        .containsExactly(name, name.replaceFirst("1$", "2"), name);
    try (LogReader reader = TraceFile.of(folder.resolve("f")).open()) {
      assertThat(reader.next()).extracting(LoggedRequest::client).isEqualTo(client);
    }
  }

  @Test
  void oracleGeneralIsToldByItsRecords() throws IOException {
    ByteBuffer records = ByteBuffer.allocate(48).order(ByteOrder.LITTLE_ENDIAN);
    records.putInt(100).putLong(-1).putInt(70).putLong(2);
    records.putInt(102).putLong(7).putInt(9).putLong(-1);
    String log = new String(records.array(), ISO_8859_1);
    assertThat(play("trace: f, fetch: segments", log))
        .extracting(each -> id(each) + " " + each.nanos() / 1e9 + " " + each.bytes())
        .containsExactly("18446744073709551615 0.0 70", "7 2.0 9");
    assertThatThrownBy(() -> play("trace: f", log.substring(0, 40)))
        .hasMessageContaining("record 2 of this oracleGeneral trace is cut short");
    assertThatThrownBy(() -> play("trace: f", "\1\2\3" + log)).hasMessageContaining("not text");
  }

  @Test
  void aSampleKeepsEveryRequestOfItsObjects() throws IOException {
    String log =
        IntStream.range(0, 3000).mapToObj(i -> i % 1000 + "~").collect(Collectors.joining());
    List<Arrival> tenth = play("trace: {file: f, sample: 10%}", log);
    Map<String, Long> counts =
        tenth.stream().collect(Collectors.groupingBy(RecordedLogTest::id, Collectors.counting()));
    assertThat(counts.values()).hasSizeBetween(70, 130).containsOnly(3L);
    assertThat(tenth).extracting(each -> each.name().prefix(1).toString()).containsOnly("/x", "/y");
    assertThat(play("trace: {file: f, sample: 0.5}", log))
        .extracting(RecordedLogTest::id)
        .containsAll(counts.keySet());
  }

  @Test
  void aRowStandsForAsManyRequestsAsItCounts() throws IOException {
    assertThat(play("trace: f", "key,op,op_count~p,GET,3~q,GET,1"))
        .extracting(RecordedLogTest::id)
        .containsExactly("p", "p", "p", "q");
  }

  @Test
  void theSeedMovesClientsAndTheDefaultSeedUsesThePlainHash() throws IOException {
    String log =
        IntStream.range(0, 40)
            .mapToObj(i -> i + ",p")
            .collect(Collectors.joining("~", "client,name~", ""));
    List<Integer> plain =
        IntStream.range(0, 40)
            .mapToObj(i -> 2 * Hashing.consistentHash(RequestCheck.hash(Integer.toString(i)), 2))
            .toList();
    assertThat(play("trace: f", log)).extracting(Arrival::router).isEqualTo(plain);
    assertThat(play("trace: f, seed: 2", log)).extracting(Arrival::router).isNotEqualTo(plain);
  }

  @Test
  void sizesAreNeverDroppedInSilence() throws IOException {
    Files.writeString(folder.resolve("f"), "name,size\np,600000");
    Files.writeString(folder.resolve("n.yaml"), STAR);
    readScenario("}");
    assertThat(notes).anyMatch(note -> note.contains("sizes are not used"));
    for (String limit : List.of("max-size: 1MB", "strategies: [{name: lce, max-size: 1MB}]")) {
      assertThatThrownBy(() -> readScenario("}\n" + limit)).hasMessageContaining("fetch: segments");
      readScenario(", fetch: packet}\n" + limit);
    }
  }

  private void readScenario(String end) throws IOException {
    String text = "network: n.yaml\nworkload: {trace: f" + end;
    ScenarioFile.read(Files.writeString(folder.resolve("s.yaml"), text), notes::add);
  }

  @Test
  void aLogThatIsAllBrokenIsRefusedBeforeItsEnd() {
    assertThatThrownBy(() -> play("trace: f", "name,time~" + "p,~".repeat(30_000)))
        .hasMessageContaining("with 10001 lines broken");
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
