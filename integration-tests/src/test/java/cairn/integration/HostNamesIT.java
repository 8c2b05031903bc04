package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Neighbours and routes that are given by host name. A hosts file stands in for the name server.
 */
@Tag("slow")
class HostNamesIT {
  @TempDir Path folder;

  @Test
  void aNameThatDoesNotResolveIsOnlyDownUntilItHasTheRightAddress() throws IOException {
    Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.1 localhost\n");
    try (RouterProcess a = new RouterProcess(folder, "a");
        RouterProcess udp = new RouterProcess(folder, "udp");
        RouterProcess tcp = new RouterProcess(folder, "tcp")) {
      Files.writeString(
          folder.resolve("network.yaml"),
          """
          routers: {a: {address: "%s"}, udp: {address: "far.test:%d"}, tcp: {address: "far.test:%d"}}
          links: [{between: [a, udp]}, {between: [a, tcp], transport: tcp}]
          """
              .formatted(a.address(), udp.port(), tcp.port()));
      Path known = Files.writeString(folder.resolve("known"), "127.0.0.1 localhost far.test\n");
      String member = "network: network.yaml\nkey: none\nrouter: ";
      udp.javaOptions("-Djdk.net.hosts.file=" + known).configure(member + "udp").launch();
      tcp.javaOptions("-Djdk.net.hosts.file=" + known).configure(member + "tcp").launch();
      a.javaOptions("-Dsun.net.inetaddr.ttl=0 -Dsun.net.inetaddr.negative.ttl=0")
          .javaOptions("-Djdk.net.hosts.file=" + hosts)
          .start(
              member
                  + "a\nroutes: [{prefix: /far, via: \"udp://far.test:%d\"}]"
                      .formatted(udp.port()));
      List.of(udp, tcp).forEach(RouterProcess::awaitReady);
      a.ctl("reload");
      Await.until(
          "both links say why they are down",
          () ->
              a.ctl("neighbours").findValuesAsText("problem").stream()
                  .allMatch(problem -> problem.contains("no address was found for far.test")));

      Files.writeString(hosts, "127.0.0.1 localhost\n127.0.0.9 far.test\n");
      a.ctl("reload");
      Await.until(
          "both links have the wrong address",
          () ->
              a.ctl("neighbours").findValuesAsText("remote").stream()
                  .allMatch(remote -> remote.contains("127.0.0.9")));

      Files.writeString(hosts, Files.readString(known));
      try (Client producer = Client.unix(tcp).register("/p");
          Client consumer = Client.unix(udp)) {
        udp.awaitRoute("/p");
        consumer.fetch("/p/1", producer);
      }
      a.awaitRoute("/far");
      assertThat(a.log()).doesNotContain("ERROR");
    }
  }
}
