package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The lab's report in a real browser. */
@Tag("interop")
class LabReportIT {
  private static final int FIRST_COLOUR = 0xff96add4;

  @Test
  void theReportIsDrawnAndNamesStayText(@TempDir Path folder) throws IOException {
    Chromium chromium = new Chromium(folder);
    Files.writeString(
        folder.resolve("s.yaml"),
        """
        # </pre><script>document.title = 'ran'</script>
        network:
          routers: {"<img src=x>": {cache: 5}, "</svg><i>": {cache: 5}}
          links: [{between: ["<img src=x>", "</svg><i>"], delay: 1ms}]
          origins: [{prefix: /o, at: "</svg><i>", delay: 5ms}]
        workload: {zipf: {objects: 50, alpha: 1}, requests: 1000}
        sweep: {cache: [4, 10, 20]}
        events: [{at: 5s, fail: "<img src=x>"}]
        strategies: [{name: lce, label: "'><b>bold</b>"}, lcd]
        """);
    Program.cairn(folder, "lab", "s.yaml", "--out", "out").succeeds();
    URI report = folder.resolve("out/report.html").toUri();

    // Some versions of Chromium write attribute values back with their brackets unescaped.
    String dom = chromium.dom(report, Duration.ofSeconds(1)).replaceAll("=\"[^\"<]*<[^\"]*\"", "");
    assertThat(dom)
        .contains(
            "<title>s.yaml - Cairn lab</title>",
            "&gt;&lt;b&gt;bold&lt;/b&gt;</th>",
            "&lt;img src=x&gt;</text>",
            "&lt;img src=x&gt; fails</li>",
            "<polyline")
        .doesNotContain("<img", "<b>", "<i>", "<script", "NaN");
    BufferedImage picture = chromium.screenshot(report, 1200, 900);
    assertThat(
            IntStream.of(
                    picture.getRGB(
                        0, 0, picture.getWidth(), picture.getHeight(), null, 0, picture.getWidth()))
                .filter(pixel -> ((pixel ^ FIRST_COLOUR) & 0xf8f8f8) == 0)
                .count())
        .as("pixels of the first strategy's bars")
        .isGreaterThan(3000);
  }
}
