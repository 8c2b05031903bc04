package cairn.tools.operations.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.daemon.Daemon;
import cairn.forwarder.daemon.config.ConfigFile;
import com.google.common.io.Closer;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MonitorTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  @TempDir Path folder;
  private int port;
  private Daemon daemon;
  private Monitor monitor;

  @BeforeEach
  void start() throws IOException {
    port = freePort();
    Path file = configure("monitor: 127.0.0.1:" + port);
    daemon = Daemon.start(() -> ConfigFile.read(file, List.of()));
    monitor = new Monitor(daemon);
    daemon.watchConfig(config -> monitor.moveTo(config.monitor()));
  }

  @AfterEach
  void stop() {
    monitor.close();
    daemon.close();
  }

  @Test
  void servesItsPagesAndNothingElse() throws IOException {
    assertThat(get("/health")).startsWith("HTTP/1.1 200").endsWith("\r\n\r\nok\n");
    assertThat(get("/metrics?x=1"))
        .contains("cairn_cache_hits_total{prefix=\"/\",strategy=\"lce\"} 0.0")
        .contains("cairn_domain_prefixes 0.0")
        .contains("cairn_drops_total{cause=\"malformed\"} 0.0");
    assertThat(get("/")).contains("default-src 'none'", "<h1>Router status</h1>");
    assertThat(get("/../Pages.class")).startsWith("HTTP/1.1 404");
    assertThat(send("HEAD / HTTP/1.1")).startsWith("HTTP/1.1 200").endsWith("\r\n\r\n");
    assertThat(send("POST / HTTP/1.1")).startsWith("HTTP/1.1 405");
    assertThat(send("hello")).startsWith("HTTP/1.1 400");
  }

  @Test
  void onLoopbackItAnswersOnlyToAnAddressOrLocalhost() throws IOException {
    assertThat(send("GET /health HTTP/1.1\r\nHost: other.example")).startsWith("HTTP/1.1 403");
    assertThat(send("GET /health HTTP/1.1\r\nHost: [::1]:80")).startsWith("HTTP/1.1 200");
  }

  @Test
  void idleConnectionsDoNotLockOthersOut() throws IOException {
    try (Closer idle = Closer.create()) {
      Socket oldest = idle.register(new Socket(LOOPBACK, port));
      for (int count = 0; count < WebServer.MAX_CONNECTIONS; count++) {
        idle.register(new Socket(LOOPBACK, port));
      }
      assertThat(get("/health")).startsWith("HTTP/1.1 200");
      assertThat(oldest.getInputStream().read()).isEqualTo(-1);
    }
  }

  @Test
  void healthFailsWhileTheForwardingThreadIsStuck() throws IOException {
    CompletableFuture<Boolean> stuck = new CompletableFuture<>();
    CompletableFuture<Boolean> released = new CompletableFuture<>();
    new Thread(() -> daemon.inspect(router -> stuck.complete(true) && released.join())).start();
    stuck.join();
    try {
      assertThat(get("/health")).startsWith("HTTP/1.1 503");
    } finally {
      released.complete(true);
    }
  }

  @Test
  void reloadMovesOrClosesItAndATakenPortChangesNothing() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, LOOPBACK)) {
      configure("cache: {strategy: lcd}\nmonitor: 127.0.0.1:" + taken.getLocalPort());
      assertThatThrownBy(daemon::reload).hasMessageContaining("cannot open the monitor at");
    }
    assertThat(get("/metrics")).contains("strategy=\"lce\"");

    port = freePort();
    configure("monitor: 127.0.0.1:" + port);
    daemon.reload();
    assertThat(get("/health")).startsWith("HTTP/1.1 200");

    configure("");
    daemon.reload();
    assertThatThrownBy(() -> get("/health")).isInstanceOf(ConnectException.class);
  }

  private Path configure(String text) throws IOException {
    return Files.writeString(folder.resolve("router.yaml"), "listen: {unix: router.sock}\n" + text);
  }

  private String get(String path) throws IOException {
    return send("GET " + path + " HTTP/1.1\r\nHost: localhost");
  }

  private String send(String head) throws IOException {
    try (Socket socket = new Socket(LOOPBACK, port)) {
      socket.getOutputStream().write((head + "\r\n\r\n").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, LOOPBACK)) {
      return socket.getLocalPort();
    }
  }
}
