package cairn.integration;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;

/** Headless Chromium, which can look up no host. A test that asks for it is skipped without it. */
public final class Chromium {
  private final Path folder;

  /** Its profile and output go in the folder. */
  public Chromium(Path folder) {
    Host.assumeOnPath("chromium");
    this.folder = folder;
  }

  /** The page's DOM as HTML, after its scripts have had this much of the page's own time. */
  public String dom(URI page, Duration running) {
    return open(page, "--virtual-time-budget=" + running.toMillis(), "--dump-dom");
  }

  public BufferedImage screenshot(URI page, int width, int height) throws IOException {
    Path picture = Files.createTempFile(folder, "screenshot", ".png");
    open(page, "--window-size=" + width + "," + height, "--screenshot=" + picture);
    return ImageIO.read(picture.toFile());
  }

  private String open(URI page, String... options) {
    // Its sandbox cannot start as root or in most containers, and the pages are the test's own.
    List<Object> line =
        new ArrayList<>(
            List.of(
                "chromium",
                "--headless",
                "--no-sandbox",
                "--disable-gpu",
                "--hide-scrollbars",
                "--no-proxy-server",
                "--disable-background-networking",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--user-data-dir=" + folder.resolve("chromium")));
    line.addAll(List.of(options));
    line.add(page);
    try (Program browser = Program.start(folder, Map.of(), line.toArray())) {
      return browser.succeeds();
    }
  }
}
