package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Splitter;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;

/** What the tests need of the machine. A test is skipped, with the reason, if it is missing. */
public final class Host {
  public static final Path HOME = Path.of(System.getProperty("cairn.home", "..")).toAbsolutePath();
  public static final Path CAIRN = HOME.resolve("bin/cairn");

  /** Below the range that systems give to outgoing sockets, which could take a port meanwhile. */
  private static final int FIRST_PORT = 10_000;

  private static final int PORTS = 22_000;
  private static final AtomicInteger NEXT_PORT = new AtomicInteger(new Random().nextInt(PORTS));

  private Host() {}

  /** A loopback port that is free for both UDP and TCP. */
  public static int freePort() {
    IOException last = null;
    for (int attempt = 0; attempt < 200; attempt++) {
      int port = FIRST_PORT + NEXT_PORT.getAndIncrement() % PORTS;
      try {
        new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
        new DatagramSocket(port, InetAddress.getLoopbackAddress()).close();
        return port;
      } catch (IOException e) {
        last = e;
      }
    }
    throw new UncheckedIOException(last);
  }

  /** Returns a file of the reference material. A test that asks for it is tagged {@code shared}. */
  public static Path shared(String path) {
    Path file = HOME.resolve("../shared").resolve(path).normalize();
    assertThat(file).as("the reference material beside the checkout").exists();
    return file;
  }

  public static void assumeRoot() {
    assumeTrue(System.getProperty("user.name").equals("root"), "this test needs root");
  }

  public static Optional<Path> onPath(String program) {
    return Splitter.on(File.pathSeparatorChar)
        .splitToStream(System.getenv("PATH"))
        .map(folder -> Path.of(folder, program))
        .filter(Files::isExecutable)
        .findFirst();
  }

  public static void assumeOnPath(String... programs) {
    for (String program : programs) {
      assumeTrue(onPath(program).isPresent(), program + " is not on PATH");
    }
  }
}
