package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How install.yaml brings running routers up to date, over SSH. */
@Tag("interop")
class DeployChangesIT {
  private static final int ROUTERS = 3;

  /** r2 has no address and dials out; there are no origins. */
  private static final String NETWORK =
      """
      routers:
        r0: {cache: 100}
        r1: {cache: 100, address: 192.0.2.1}
        r2: {cache: 100}
      links:
        - {between: [r0, r1], addresses: ["[2001:db8::1]", "[2001:db8::2]"], mtu: 1400}
        - {between: [r1, r2], transport: tcp}
      """;

  @TempDir Path folder;
  private SshHosts hosts;

  @Test
  void changesAreCheckedFirstReloadedWhereThatSufficesAndElseRolledOut() throws IOException {
    try (SshHosts made = new SshHosts(folder)) {
      hosts = made;
      deploy(NETWORK);
      hosts.add(ROUTERS);
      hosts.link(0, "2001:db8::1/64 nodad", 1, "2001:db8::2/64 nodad");
      hosts.link(1, "192.0.2.1/24", 2, "192.0.2.2/24");
      write("settings/all.yaml", "cache: {eviction: fifo, strategy: lcd}");
      write("settings/r2.yaml", "cache: {strategy: lce}");
      hosts.play("install.yaml").succeeds();
      List<String> first = processes();
      Program server = cairnOn(0, "ping", "--serve", "/far");
      try {
        awaitPrefixOnR2();
        assertThat(cairnOn(2, "ctl", "neighbours").succeeds()).containsPattern("r1 .* up .* lcd");
        Program status = cairnOn(2, "ctl");
        assertThat(status.succeeds()).contains("fifo");
        assertThat(status.err()).contains("the neighbour 'r1' runs another strategy: lcd");
        cairnOn(2, "ctl", "set", "/x", "lcd").succeeds();
        assertThat(hosts.fileOn(2, "run/router.log"))
            .content()
            .containsPattern("cairn/set by face .*: name /x, strategy lcd");

        badSettingChangesNoRouter();
        deploy(NETWORK.replace("100", "200"));
        hosts.play("install.yaml").succeeds();
        assertThat(processes()).as("after a reload").isEqualTo(first);
        assertThat(cairnOn(1, "ctl").succeeds()).contains("of 200 packets", "s3-fifo");
        awaitPrefixOnR2();
        keyChangesWithoutALostRequest();
      } finally {
        server.close();
      }
      failedRestartIsUndoneAndSparesTheRest(first);
      restartGoesOneAtATime();
    }
  }

  private void keyChangesWithoutALostRequest() throws IOException {
    Path key = folder.resolve("testbed/domain.key");
    String old = Files.readString(key);
    try (Program ping = cairnOn(2, "ping", "/far", "-i", "50ms").awaitOutput("content from")) {
      hosts.play("change-key.yaml").succeeds();
      assertThat(ping.isAlive()).isTrue();
      assertThat(ping.out()).doesNotContain("nack from", "timeout from");
    }
    assertThat(key).content().isNotEqualTo(old);
    for (int host = 0; host < ROUTERS; host++) {
      assertThat(hosts.fileOn(host, "domain.key")).hasSameTextualContentAs(key);
    }
    cairnOn(2, "ctl", "domain").succeeds();
  }

  private void badSettingChangesNoRouter() throws IOException {
    write("settings/all.yaml", "cache: {eviction: s3-fifo}");
    write("settings/r2.yaml", "# Mine.\ncache:\n  capcity: 5");
    Program refused = hosts.play("install.yaml");
    assertThat(refused.status()).isNotZero();
    assertThat(refused.out()).contains("settings/r2.yaml:3: ", "did you mean 'capacity'?");
    assertThat(hosts.fileOn(0, "cairn.yaml")).content().doesNotContain("s3-fifo");
    write("settings/r2.yaml", "");
  }

  private void failedRestartIsUndoneAndSparesTheRest(List<String> before) throws IOException {
    assertThat(hosts.play("install.yaml", "-e", "cairn_java_opts=-Xss1k").status()).isNotZero();
    assertThat(hosts.runningRouters()).isEqualTo(ROUTERS);
    assertThat(processes()).filteredOn(before::contains).hasSize(ROUTERS - 1);
  }

  private void restartGoesOneAtATime() throws IOException {
    List<String> before = processes();
    Program rollout =
        hosts.play(
            "install.yaml", "-e", "cairn_java_opts=-Xmx300m", "-e", "cairn_restart_pause=0.2");
    LongSummaryStatistics running = new LongSummaryStatistics();
    for (Future<Integer> end = CompletableFuture.supplyAsync(rollout::status); !end.isDone(); ) {
      running.accept(hosts.runningRouters());
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(25));
    }
    rollout.succeeds();
    assertThat(running.getMin()).isEqualTo(ROUTERS - 1);
    assertThat(processes()).doesNotContainAnyElementsOf(before);
  }

  private void awaitPrefixOnR2() {
    Await.until(
        "r2 knows r0's prefix",
        () -> cairnOn(2, "ctl", "prefixes").succeeds().matches("(?s).*/far\\S* +r0 +nearest.*"));
    cairnOn(2, "ping", "/far", "-c", "1").succeeds();
  }

  /** Each host numbers its own. */
  private List<String> processes() throws IOException {
    List<String> ids = new ArrayList<>();
    for (int host = 0; host < ROUTERS; host++) {
      ids.add(host + ":" + Files.readString(hosts.fileOn(host, "run/router.pid")));
    }
    return ids;
  }

  private Program cairnOn(int host, String... arguments) {
    Path socket = hosts.fileOn(host, "run/router.sock");
    return Program.cairn(
        folder, Stream.concat(Stream.of(arguments), Stream.of("--router", socket)).toArray());
  }

  private void deploy(String network) throws IOException {
    Files.writeString(folder.resolve("network.yaml"), network);
    Program.cairn(folder, "deploy", "network.yaml", "--out", "testbed").succeeds();
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve("testbed").resolve(name), text);
  }
}
