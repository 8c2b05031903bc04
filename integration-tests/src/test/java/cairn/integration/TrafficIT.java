package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code cairn traffic} on real routers. */
@Timeout(300)
@Tag("slow")
class TrafficIT {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  private JsonNode json(Object... arguments) throws IOException {
    return JSON.readTree(Program.cairn(folder, arguments).succeeds());
  }

  private void playOnTwoHosts(String link, String workload) throws IOException {
    try (RouterProcess a = new RouterProcess(folder, "a");
        RouterProcess b = new RouterProcess(folder, "b")) {
      Files.writeString(
          folder.resolve("net.yaml"),
          """
          routers: {a: {cache: 5, address: "%s"}, b: {cache: 20, address: "%s"}}
          links: [{between: [a, b], delay: 0ms%s}]
          origins: [{prefix: /o, at: b, delay: 1ms}]
          """
              .formatted(a.address(), b.address(), link));
      Files.writeString(
          folder.resolve("s.yaml"),
          """
          network: net.yaml
          workload: %s
          strategies: [absent, lcd, {name: lce, label: everywhere}]
          """
              .formatted(workload));
      a.configure("network: net.yaml\nrouter: a").launch();
      b.start("network: net.yaml\nrouter: b");
      Await.until(
          "the routers meet",
          () -> a.awaitReady().ctl("status").at("/neighbours/0/state").asText().equals("up"));

      Program wrong =
          Program.cairn(folder, "traffic", "s.yaml", "--only", "lcd", "--router", a.socket());
      assertThat(wrong.status()).isEqualTo(2);
      assertThat(wrong.err()).contains("the router runs lce over lru, not lcd");

      long start = Instant.now().getEpochSecond() + 12;
      try (Program atA =
              Program.cairn(
                  folder,
                  "traffic",
                  "s.yaml",
                  "--pause",
                  "100ms",
                  "--start",
                  start,
                  "--out",
                  "parts",
                  "--router",
                  a.socket());
          Program atB =
              Program.cairn(
                  folder,
                  "traffic",
                  "s.yaml",
                  "--as",
                  "b",
                  "--pause",
                  "100ms",
                  "--start",
                  start,
                  "--out",
                  "parts",
                  "--router",
                  b.socket())) {
        atA.succeeds();
        atB.succeeds();
      }
    }
  }

  @Test
  void hostsPartsMergeIntoWhatTheLabCounts() throws IOException {
    playOnTwoHosts("", "{zipf: {objects: 200, alpha: 0.9}, warmup: 200, requests: 600, rate: 200}");
    JsonNode hosts = json("merge", "parts", "--json", "--out", "merged").at("/runs/0");
    JsonNode lab = json("lab", "s.yaml", "--only", "everywhere", "--json").at("/runs/0");
    for (String field : List.of("label", "requests", "satisfied")) {
      assertThat(hosts.get(field)).isEqualTo(lab.get(field));
    }
    // On a loaded machine, a request that would have been a hit joins a pending one instead.
    double margin = 12 + hosts.get("aggregated").asDouble();
    for (String field :
        List.of(
            "/hits_by_router/a",
            "/hits_by_router/b",
            "/origin_fetches",
            "/interest_hops",
            "/data_hops")) {
      assertThat(hosts.at(field).asDouble())
          .as(field)
          .isPositive()
          .isCloseTo(lab.at(field).asDouble(), within(margin));
    }
    assertThat(
            hosts.get("hits").asInt()
                + hosts.get("aggregated").asInt()
                + hosts.get("origin_fetches").asInt())
        .isEqualTo(600);
    assertThat(folder.resolve("merged/report.html"))
        .content()
        .contains("engine: hosts", "everywhere");
  }

  @Test
  void hostsFetchObjectsAsTheLabDoes() throws IOException {
    playOnTwoHosts(
        ", bandwidth: 100Mbit/s",
        "{zipf: {objects: 9, alpha: 1}, requests: 20, rate: 10, fetch: segments, object-size: 4500}");
    JsonNode hosts = json("merge", "parts", "--json").at("/runs/0");
    JsonNode lab = json("lab", "s.yaml", "--only", "everywhere", "--json").at("/runs/0");

    assertThat(hosts.get("objects_completed").asInt()).isEqualTo(20);
    assertThat(hosts.get("satisfied").asInt()).isEqualTo(100);
    assertThat(hosts.get("mean_completion_ms").asDouble()).isPositive();
    for (String field : List.of("/byte_hit_ratio", "/interest_bytes", "/link_load/0/utilisation")) {
      assertThat(hosts.at(field).asDouble())
          .as(field)
          .isPositive()
          .isCloseTo(lab.at(field).asDouble(), withinPercentage(40));
    }
  }

  @Test
  void plainLoadCountsAnswersNacksAndWrongData() throws IOException {
    try (RouterProcess router = new RouterProcess(folder, "r").start("");
        Program producer =
            Program.cairn(
                folder,
                "traffic",
                "--serve",
                "/load",
                "--payload",
                100,
                "--router",
                router.socket())) {
      producer.awaitOutput("serving /load");
      assertThat(
              json(
                      "traffic",
                      "--ask",
                      "/load",
                      "--requests",
                      2000,
                      "--payload",
                      100,
                      "--json",
                      "--router",
                      router.udpUri())
                  .get("satisfied")
                  .asInt())
          .isEqualTo(2000);

      Program other =
          Program.cairn(
              folder,
              "traffic",
              "--ask",
              "/load",
              "--requests",
              20,
              "--rate",
              500,
              "--payload",
              99,
              "--router",
              router.socket());
      Program nowhere =
          Program.cairn(
              folder, "traffic", "--ask", "/none", "--requests", 20, "--router", router.socket());
      assertThat(List.of(other.status(), nowhere.status())).containsOnly(1);
      assertThat(other.out()).contains("0 lost, 20 wrong");
      assertThat(nowhere.out()).contains("20 Nacked");
    }
  }

  @Test
  void seedChoosesTheNamesAndAWindowHoldsBackARate() throws IOException {
    try (RouterProcess router = new RouterProcess(folder, "r").start("");
        Program producer =
            Program.cairn(folder, "traffic", "--serve", "/load", "--router", router.socket())) {
      producer.awaitOutput("serving /load");
      String spread = "--ask /load/many --objects 1000000 --alpha 0 --seed ";
      assertThat(hitsAfter(router, spread + 1)).isZero();
      assertThat(hitsAfter(router, spread + 2)).isZero();
      assertThat(hitsAfter(router, spread + 2)).isEqualTo(20);
      // Without the window, the later requests would join the first instead of hitting its Data.
      assertThat(hitsAfter(router, "--ask /load/one --objects 1 --rate 1e6 --window 1"))
          .isEqualTo(20 + 19);
    }
  }

  /** Sends 20 requests, and returns the router's hits since it started. */
  private int hitsAfter(RouterProcess router, String options) throws IOException {
    String command = "traffic --requests 20 --router " + router.socket() + " " + options;
    Program.cairn(folder, (Object[]) command.split(" ")).succeeds();
    return router.ctl("domain").get("hits").asInt();
  }
}
