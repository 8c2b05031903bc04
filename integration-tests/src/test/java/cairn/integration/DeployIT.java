package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Joiner;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The generated playbooks, on five hosts that are network namespaces joined by veth pairs. */
@Tag("interop")
class DeployIT {
  private static final int ROUTERS = 5;
  private static final int REQUESTS = 600;

  /** Two consumer routers, a ring of three, and the origin at its far side. */
  private static final int[][] LINKS = {{0, 2}, {1, 3}, {2, 3}, {2, 4}, {3, 4}};

  /** Slow, as on a busy machine a request often joins a pending one, which is not a hit. */
  private static final String SCENARIO =
      """
      network: network.yaml
      workload:
        zipf: {objects: 5000, alpha: 1}
        warmup: 200
        requests: %d
        rate: 80
        payload: 200
      strategies: [lce, hash-routing]
      """
          .formatted(REQUESTS);

  @TempDir Path folder;
  private final List<Namespace> hosts = new ArrayList<>();

  @AfterEach
  void stopWhatIsLeft() {
    for (int router = 0; router < ROUTERS; router++) {
      Path script = folder.resolve("r" + router + "/cairn/bin/router");
      if (Files.exists(script)) {
        Program.start(folder, Map.of(), script, "stop").status();
      }
    }
    hosts.forEach(Namespace::close);
  }

  @Test
  void hostsGiveTheHitRatiosOfTheVirtualEngine() throws IOException {
    Host.assumeOnPath("ansible-playbook", "python3");
    Host.assumeRoot();
    Path scenario = Files.writeString(folder.resolve("scenario.yaml"), SCENARIO);
    writeNetwork();
    Program.cairn(folder, "deploy", "network.yaml", "--out", "testbed").succeeds();
    pointAnsibleAtHosts();

    play("install.yaml");
    assertThat(runningRouters()).isEqualTo(ROUTERS);
    assertThat(Files.getPosixFilePermissions(folder.resolve("r0/domain.key")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    play("run.yaml", "-e", "scenario=" + scenario);
    play("swap.yaml", "-e", "to=hash-routing");
    play("run.yaml", "-e", "scenario=" + scenario);
    play("fetch.yaml");
    play("stop.yaml");
    assertThat(runningRouters()).isZero();

    Path results = Iterables.getOnlyElement(MoreFiles.listFiles(folder.resolve("testbed/results")));
    assertThat(results.resolve("report.html")).content().contains("hash-routing");
    Map<String, JsonNode> onHosts = runsIn(Files.readString(results.resolve("results.json")));
    Map<String, JsonNode> virtual =
        runsIn(Program.cairn(folder, "lab", scenario, "--json").succeeds());
    assertThat(onHosts).containsOnlyKeys("lce", "hash-routing");
    onHosts.forEach(
        (label, run) -> {
          double measured = run.required("hit_ratio").asDouble();
          double expected = virtual.get(label).required("hit_ratio").asDouble();
          System.out.printf(
              "%s: %.4f on hosts, with %s aggregated; %.4f in virtual time%n",
              label, measured, run.required("aggregated"), expected);
          assertThat(run.required("satisfied").asInt()).as(label).isEqualTo(REQUESTS);
          assertThat(measured).as(label).isCloseTo(expected, within(0.02));
        });
  }

  /** A router removes its socket when it stops. */
  private long runningRouters() {
    return IntStream.range(0, ROUTERS)
        .filter(router -> Files.exists(folder.resolve("r" + router + "/run/router.sock")))
        .count();
  }

  private static String address(int router) {
    return "192.0.2." + (router + 1);
  }

  private void writeNetwork() throws IOException {
    StringBuilder text = new StringBuilder("origins: [{prefix: /video, at: r4}]\nrouters:\n");
    for (int router = 0; router < ROUTERS; router++) {
      hosts.add(router == 0 ? Namespace.create(folder) : hosts.get(0).sibling());
      text.append("  r%d: {cache: 100, address: %s}\n".formatted(router, address(router)));
    }
    text.append("links:\n");
    for (int[] link : LINKS) {
      String name = "link" + link[0] + link[1];
      hosts.get(link[0]).join(hosts.get(link[1]), name);
      for (int end = 0; end < 2; end++) {
        hosts
            .get(link[end])
            .ip(
                "address add %s peer %s dev %s"
                    .formatted(address(link[end]), address(link[1 - end]), name));
      }
      text.append("  - {between: [r%d, r%d], delay: 0.1ms}\n".formatted(link[0], link[1]));
    }
    Files.writeString(folder.resolve("network.yaml"), text);
  }

  /** In place of SSH, each host's Python is started inside its namespace. */
  private void pointAnsibleAtHosts() throws IOException {
    Path variables = Files.createDirectory(folder.resolve("testbed/host_vars"));
    for (int router = 0; router < ROUTERS; router++) {
      Path python = folder.resolve("python" + router);
      Files.writeString(
          python,
          "#!/bin/sh\nPATH=/usr/bin:$PATH exec "
              + Joiner.on(' ').join(hosts.get(router).entry())
              + " python3 \"$@\"\n");
      assertThat(python.toFile().setExecutable(true)).isTrue();
      Files.writeString(
          variables.resolve("r" + router + ".yaml"),
          """
          ansible_connection: local
          ansible_python_interpreter: %s
          ansible_become: false
          cairn_dir: %s
          cairn_systemd: false
          cairn_java_opts: -XX:TieredStopAtLevel=1
          """
              .formatted(python, folder.resolve("r" + router)));
    }
  }

  private void play(String... arguments) {
    Map<String, String> environment = Map.of("LC_ALL", "C.UTF-8");
    Object[] words = Lists.asList("ansible-playbook", arguments).toArray();
    try (Program ansible = Program.start(folder.resolve("testbed"), environment, words)) {
      assertThat(ansible.status()).as(() -> ansible.out() + ansible.err()).isZero();
    }
  }

  private static Map<String, JsonNode> runsIn(String json) throws IOException {
    return Maps.uniqueIndex(
        new ObjectMapper().readTree(json).required("runs").elements(),
        run -> run.required("label").asText());
  }
}
