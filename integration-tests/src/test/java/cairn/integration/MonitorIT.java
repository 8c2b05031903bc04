package cairn.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.TextNode;
import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.named_data.jndn.Name;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The monitor of a running router, as Prometheus and a browser see it. */
class MonitorIT {
  private static final String MARKUP = "<img src=x onerror=document.title='broken'>\"\\";

  @TempDir static Path folder;
  private static RouterProcess router;
  private static URI page;

  @BeforeAll
  static void startRouterWithMarkupInEveryName() throws Exception {
    String quoted = TextNode.valueOf(MARKUP).toString();
    Files.writeString(
        folder.resolve("network.yaml"),
        """
        routers:
          %1$s: {cache: 10, address: "127.0.0.1:%2$d"}
          "<b>peer</b>": {address: "127.0.0.1:%3$d"}
        links: [{between: [%1$s, "<b>peer</b>"]}]
        origins: [{prefix: /far, at: "<b>peer</b>"}]
        """
            .formatted(quoted, Host.freePort(), Host.freePort()));
    page = URI.create("http://127.0.0.1:" + Host.freePort() + "/");
    router = new RouterProcess(folder, "router");
    router.start(
        """
        network: network.yaml
        router: %s
        cache: {strategy: {name: greedy-local, period: 1s}}
        routes: [{prefix: /elsewhere, via: "udp://127.0.0.1:%d"}]
        monitor: %s
        """
            .formatted(quoted, Host.freePort(), page.getAuthority()));
    try (JndnClient producer = new JndnClient(router);
        JndnClient consumer = new JndnClient(router)) {
      producer.register("/near", name -> producer.publish(name, new byte[1], Duration.ofHours(1)));
      for (int request = 0; request < 50; request++) {
        AtomicBoolean answered = new AtomicBoolean();
        consumer.ask(
            new Name("/near").append(new Name.Component("<script>")), data -> answered.set(true));
        JndnClient.runUntil(answered::get, producer, consumer);
      }
    }
  }

  @AfterAll
  static void stopRouter() {
    router.close();
  }

  @Test
  @Tag("interop")
  void onlyOperatorsSeeRequestedNames() {
    Host.assumeRoot();
    Host.assumeOnPath("setpriv", "curl");
    Await.until("the name is counted", () -> sectionOf(fetch(""), "popular").contains("/near/"));
    assertThat(
            Program.start(
                    folder,
                    Map.of(),
                    "setpriv",
                    "--reuid=65534",
                    "--regid=65534",
                    "--clear-groups",
                    "curl",
                    "-sS",
                    "--noproxy",
                    "*",
                    page)
                .succeeds())
        .contains("Hit ratio", "members of its group see these names")
        .doesNotContain("/near/");
  }

  @Test
  void metricsCountTheTraffic() {
    assertThat(fetch("metrics"))
        .contains("cairn_cache_hits_total{prefix=\"/\",strategy=\"greedy-local\"} 49.0")
        .contains("cairn_cache_misses_total{prefix=\"/\",strategy=\"greedy-local\"} 1.0")
        .contains("cairn_neighbour_up{neighbour=\"<b>peer</b>\"", "cairn_face_packets_total{");
  }

  @Test
  @Tag("interop")
  void promtoolAcceptsTheMetrics() {
    Host.assumeOnPath("promtool");
    Program.start(folder, Map.of(), "promtool", "check", "metrics")
        .input(fetch("metrics").getBytes(UTF_8))
        .succeeds();
  }

  @Test
  @Tag("interop")
  void pageRefreshesItselfAndShowsNamesAsText() {
    Chromium browser = new Chromium(folder);
    Await.until("a name is marked", () -> !router.ctl("marks").isEmpty());
    String name = "/near/%3Cscript%3E";
    Await.until("the page has the mark", () -> sectionOf(fetch(""), "marks").contains(name));
    // The browser's time is virtual, so the router's first sample may not be due yet.
    Await.until("the page has a sample", () -> fetch("").contains("class='curve'"));

    String dom = browser.dom(page, Duration.ofSeconds(3));

    assertThat(dom).contains("<body class=\"live\">", "<h1>&lt;img src=x", "class=\"curve\"");
    assertThat(dom).doesNotContain("<img", "<b>", "<script>", "<title>broken");
    assertThat(sectionOf(dom, "popular")).contains(name);
    assertThat(sectionOf(dom, "marks")).contains(name);
    assertThat(sectionOf(dom, "neighbours")).contains("&lt;b&gt;peer&lt;/b&gt;");
    assertThat(sectionOf(dom, "routes")).contains("/elsewhere");
    assertThat(sectionOf(dom, "faces")).contains("udp4://127.0.0.1");
  }

  private static String sectionOf(String html, String id) {
    Matcher section = Pattern.compile("id=." + id + ".>.*?</section>").matcher(html);
    assertThat(section.find()).as("the section %s", id).isTrue();
    return section.group();
  }

  private static String fetch(String path) {
    try {
      return Resources.toString(page.resolve(path).toURL(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
