package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The generated playbooks, on five hosts that are network namespaces joined by veth pairs. */
@Tag("interop")
class DeployIT {
  private static final int ROUTERS = 5;
  private static final int REQUESTS = 1000;

  /** Two consumer routers, a ring of three, and the origin at its far side. */
  private static final int[][] LINKS = {{0, 2}, {1, 3}, {2, 3}, {2, 4}, {3, 4}};

  private static final String SCENARIO =
      """
      network: network.yaml
      workload:
        zipf: {objects: 500, alpha: 0.9}
        warmup: 200
        requests: %d
        rate: 200
        payload: 200
      strategies: [lce, hash-routing]
      """
          .formatted(REQUESTS);

  @TempDir Path folder;

  @Test
  void hostsGiveTheHitRatiosOfTheVirtualEngine() throws IOException {
    Host.assumeOnPath("ansible-playbook", "ip", "python3");
    Host.assumeRoot();
    Path scenario = Files.writeString(folder.resolve("scenario.yaml"), SCENARIO);
    try (Namespaces hosts = new Namespaces(folder)) {
      writeNetwork(hosts);
      Program.cairn(folder, "deploy", "network.yaml", "--out", "testbed").succeeds();
      pointAnsibleAt(hosts);

      play("install.yaml");
      assertThat(hosts.processes()).hasSize(ROUTERS);
      assertThat(Files.getPosixFilePermissions(folder.resolve("r0/domain.key")))
          .isEqualTo(PosixFilePermissions.fromString("rw-------"));
      play("run.yaml", "-e", "scenario=" + scenario);
      play("swap.yaml", "-e", "to=hash-routing");
      play("run.yaml", "-e", "scenario=" + scenario);
      play("fetch.yaml");
      play("stop.yaml");
      assertThat(hosts.processes()).isEmpty();
    }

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
          System.out.printf("%s: %.4f on hosts, %.4f in virtual time%n", label, measured, expected);
          assertThat(run.required("satisfied").asInt()).as(label).isEqualTo(REQUESTS);
          assertThat(measured).as(label).isCloseTo(expected, within(0.02));
        });
  }

  private void writeNetwork(Namespaces hosts) throws IOException {
    StringBuilder text = new StringBuilder("origins: [{prefix: /video, at: r4}]\nrouters:\n");
    for (int router = 0; router < ROUTERS; router++) {
      hosts.add();
      text.append(
          "  r%d: {cache: 20, address: %s}\n".formatted(router, Namespaces.address(router)));
    }
    text.append("links:\n");
    for (int[] link : LINKS) {
      hosts.join(link[0], link[1]);
      text.append("  - {between: [r%d, r%d], delay: 0.1ms}\n".formatted(link[0], link[1]));
    }
    Files.writeString(folder.resolve("network.yaml"), text);
  }

  /** In place of SSH, each host's Python is started inside its namespace. */
  private void pointAnsibleAt(Namespaces hosts) throws IOException {
    Path variables = Files.createDirectory(folder.resolve("testbed/host_vars"));
    for (int router = 0; router < ROUTERS; router++) {
      Path python = folder.resolve("python" + router);
      Files.writeString(
          python,
          "#!/bin/sh\nPATH=/usr/bin:$PATH exec ip netns exec "
              + hosts.name(router)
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
