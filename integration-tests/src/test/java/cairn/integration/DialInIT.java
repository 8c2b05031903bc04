package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.daemon.config.DomainKeyFile;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Links of a domain on which one router dials the other: over TCP, or from no address of its own.
 */
class DialInIT {
  @TempDir Path folder;

  private static String config(String name, String key) {
    return "network: network.yaml\nrouter: %1$s\nkey: %2$s\nlisten: {unix: %1$s.sock}"
        .formatted(name, key);
  }

  private static JsonNode neighbour(RouterProcess router, String name) {
    return router.ctl("neighbours").findParents("name").stream()
        .filter(each -> each.get("name").asText().equals(name))
        .findAny()
        .orElseThrow();
  }

  private static void assertFetches(RouterProcess from, RouterProcess at, String prefix)
      throws IOException {
    try (Client producer = Client.unix(at).register(prefix);
        Client consumer = Client.unix(from)) {
      from.awaitRoute(prefix);
      consumer.fetch(prefix + "/1", producer);
    }
  }

  @Test
  void onlyTheDomainsKeyGetsALinkAndARestartedRouterGetsItBack() throws IOException {
    Stream.of("right.key", "wrong.key").map(folder::resolve).forEach(DomainKeyFile::create);
    try (RouterProcess hub = new RouterProcess(folder, "hub");
        RouterProcess udp = new RouterProcess(folder, "udp");
        RouterProcess tcp = new RouterProcess(folder, "tcp")) {
      Files.writeString(
          folder.resolve("network.yaml"),
          """
          routers: {hub: {address: "%s"}, udp: {}, tcp: {}}
          links: [{between: [udp, hub]}, {between: [hub, tcp], transport: tcp}]
          """
              .formatted(hub.address()));
      hub.configureWhole(config("hub", "right.key")).launch();
      tcp.configureWhole(config("tcp", "right.key")).launch();
      udp.configureWhole(config("udp", "wrong.key")).launch();
      List.of(hub, tcp, udp).forEach(RouterProcess::awaitReady);
      Await.until(
          "the hub says why the link is down",
          () -> neighbour(hub, "udp").get("problem").asText().contains("another key"));
      udp.configureWhole(config("udp", "right.key")).ctl("reload");
      assertFetches(udp, tcp, "/at-tcp");
      assertThat(hub.ctl("faces").findParents("remote"))
          .filteredOn(face -> face.get("neighbour").asBoolean())
          .hasSize(2)
          .allMatch(face -> face.get("scope").asText().equals("non-local"));
      hub.close();
      hub.launch().awaitReady();
      assertFetches(tcp, udp, "/at-udp");
      assertThat(hub.log()).doesNotContain("ERROR");
    }
  }
}
