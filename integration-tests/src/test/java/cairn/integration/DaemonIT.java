package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import cairn.tools.Cairn;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Starting, stopping and reloading {@code cairn run}, and {@code cairn ctl} against it. */
class DaemonIT {
  @TempDir Path folder;
  @AutoClose private RouterProcess router;

  @BeforeEach
  void prepare() {
    router = new RouterProcess(folder, "router");
  }

  private String ctl(int status, String... arguments) {
    StringWriter text = new StringWriter();
    PrintWriter both = new PrintWriter(text);
    String[] line =
        Stream.concat(Stream.of("ctl", "--router", router.unixUri()), Stream.of(arguments))
            .toArray(String[]::new);
    assertThat(Cairn.run(both, both, line)).as(text::toString).isEqualTo(status);
    return text.toString();
  }

  @Test
  void replacesAStaleSocketButNotALiveOneAndStopsCleanly() {
    router.start("").close();
    assertThat(router.socket()).exists();
    router.launch().awaitReady();
    for (String listen : List.of("unix: " + router.socket(), "udp: " + router.address())) {
      try (RouterProcess second =
          new RouterProcess(folder, "second").configureWhole("listen:\n  " + listen).launch()) {
        assertThat(second.program().status()).isOne();
        assertThat(second.log()).contains("in use").hasLineCount(1);
      }
    }
    assertThat(ctl(0)).containsPattern("0 of 65536 packets, 0 of [1-9]\\d+ bytes");
    router.program().signal("TERM");
    assertThat(router.program().succeeds()).isEmpty();
    assertThat(router.socket()).doesNotExist();
    assertThat(ctl(1, "status")).contains("cannot reach a router").hasLineCount(1);
  }

  @Test
  void aReloadKeepsFacesPendingInterestsAndStoredData() throws IOException {
    String peer = "udp://127.0.0.1:" + Host.freePort();
    router
        .launchedBy(List.of("nohup"))
        .start("routes: [{prefix: /old, via: '%s'}]".formatted(peer));
    try (Client producer = Client.unix(router).register("/p");
        Client consumer = Client.at(router.udpUri())) {
      consumer.fetch("/p/stored", producer);
      consumer.ask("/p/pending");
      Name pending = producer.next().packet().name();

      int extra = Host.freePort();
      router.reload(
          """
            websocket: 127.0.0.1:%d
          cache: {strategy: none, eviction: fifo, capacity: 5}
          routes: [{prefix: /new, via: '%2$s', cost: 7, mtu: 1400}]
          neighbours: ['%2$s']
          """
              .formatted(extra, peer));

      producer.send(new DataBuilder(pending).encode());
      assertThat(consumer.data()).isEqualTo("/p/pending");
      assertThat(consumer.ask("/p/stored").data()).isEqualTo("/p/stored");
      assertThat(router.ctl("store").findValuesAsText("name")).containsExactly("/p/stored");
      assertThat(router.ctl("routes").findValuesAsText("prefix")).containsExactly("/p", "/new");
      JsonNode face = router.ctl("faces").get(0);
      assertThat(face.get("mtu").asInt()).isEqualTo(1400);
      assertThat(router.ctl("neighbours").findValuesAsText("face")).containsExactly("256");
      assertThat(
              producer
                  .management()
                  .command("faces/destroy", new ControlParameters().with(ControlField.FACE_ID, 256))
                  .code())
          .isEqualTo(403);

      refusesBrokenFilesWhole();
      consumer.fetch("/p/after", producer);

      router.reload("");
      assertThat(router.ctl("faces").findValuesAsText("id")).doesNotContain("256");
      new ServerSocket(extra, 1, InetAddress.getLoopbackAddress()).close();
    }
  }

  private void refusesBrokenFilesWhole() throws IOException {
    router.configure("cache: {strategy: lcd}\nroutes: [{prefix: /x}]").program().signal("HUP");
    router.program().awaitOutput("kept the running config");
    assertThat(ctl(2, "reload")).contains("router.yaml:6:", "'via' is missing");
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      router.configureWhole(
          "listen: {unix: other.sock, tcp: '127.0.0.1:%d'}\ncache: {strategy: lcd}"
              .formatted(taken.getLocalPort()));
      assertThat(ctl(1, "reload")).contains("in use");
    }
    assertThat(folder.resolve("other.sock")).doesNotExist();
    assertThat(router.ctl("strategies").findValuesAsText("name")).containsExactly("none");
    assertThat(router.ctl("routes").findValuesAsText("prefix")).containsExactly("/p", "/new");
  }

  @Test
  void ctlSetsTracesListsAndErases() throws IOException {
    String odd = "/p/%1B%5B2J%0A%22";
    router.start("cache: {capacity: 2}");
    try (Client producer = Client.unix(router).register("/p");
        Client consumer = Client.unix(router);
        Program trace =
            Program.cairn(
                folder, "ctl", "trace", "/p/t", "--count", 3, "--router", router.unixUri())) {
      assertThat(ctl(0, "set", "/p/skip", "None")).containsPattern("/p/skip +none");
      assertThat(ctl(2, "set", "/p", "{name: probcache, time-windo: 1}"))
          .contains("did you mean 'time-window'?");
      assertThat(ctl(2, "set", "/p", "{name: planned, plan: router.yaml}"))
          .contains("only the config");
      assertThat(ctl(2, "store", "p")).contains("starts with '/'");
      trace.awaitOutput("tracing");
      for (String name : List.of("/p/first", "/p/skip/1", odd, "/p/t")) {
        consumer.fetch(name, producer);
      }
      consumer.ask("/p/t").data();

      assertThat(trace.succeeds().lines().map(line -> line.split(" +", -1)[1]))
          .containsExactly("miss", "store", "hit");
      assertThat(ctl(0, "strategies"))
          .containsPattern("/ +lce +1 +3 +3 +1 +0")
          .containsPattern("/p/skip +none +0 +1 +0 +0 +0");
      assertThat(ctl(0, "store")).contains(odd).hasLineCount(3);
      assertThat(ctl(0, "store", "--limit", "1")).contains("stopped at 1 rows");
      assertThat(ctl(0, "unset", "/p/skip")).doesNotContain("/p/skip");
      assertThat(router.ctl("erase", "/p").get("erased").asInt()).isEqualTo(2);
      assertThat(producer.management().status().store().packets()).isZero();
    }
  }
}
