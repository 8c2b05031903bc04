package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.util.accounting.Counter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code cairn identity}, {@code put} and {@code get} together, against a router's process. */
@Tag("slow")
class PublishIT {
  @TempDir Path folder;

  @Test
  void signedFolderIsVerifiedStoredAndServedAgainAfterTheRouterRestarts() throws IOException {
    Path site = Files.createDirectory(folder.resolve("site"));
    Files.writeString(site.resolve("page"), "first");
    Program.cairn(folder, "identity", "/org", "root.cert").succeeds();
    Program.cairn(folder, "identity", "/org", "site/cert", "--issuer", "root.cert").succeeds();
    try (RouterProcess router =
            new RouterProcess(folder, "router")
                .start("cache: {verify: {/org/site: {anchors: root.cert}}}");
        Program put = cairn(router, "put", "/org/site", site, "--identity", "site/cert")) {
      put.awaitOutput("serving ");
      cairn(router, "get", "/org/site", "-o", "copy", "--cert", "site/cert").succeeds();
      assertThat(folder.resolve("copy").toFile().list())
          .as("all but the private key")
          .containsExactlyInAnyOrder("page", "cert");
      Await.until(
          "the page is stored",
          () ->
              router.ctl("store", "/org/site/page").findValuesAsText("name").stream()
                  .anyMatch(name -> name.startsWith("/org/site/page/v=")));
      assertThat(router.count(Counter.INVALID_DATA)).isZero();

      router.stop();
      Files.writeString(site.resolve("page"), "second");
      router.launch().awaitReady();
      put.awaitOutput("serving /org/site again");
      assertThat(cairn(router, "get", "/org/site/page", "--cert", "site/cert").succeeds())
          .isEqualTo("second");
    }
  }

  private Program cairn(RouterProcess router, Object... words) {
    return Program.cairn(
        folder, Stream.concat(Stream.of(words), Stream.of("--router", router.unixUri())).toArray());
  }
}
