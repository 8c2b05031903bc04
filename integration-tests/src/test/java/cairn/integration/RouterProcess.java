package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.input.Words;
import cairn.tools.Cairn;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A {@code cairn run} process, with a free port for UDP and TCP and a socket of its own. Make all
 * the routers of a test first, so that each config can name the others, and then start them.
 */
public final class RouterProcess implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Path folder;
  private final Path config;
  private final Path socket;
  private final int port = Host.freePort();
  private final List<Object> launcher = new ArrayList<>();
  private String javaOptions = "-XX:TieredStopAtLevel=1";
  private Program program;

  /** Its files go in the folder, under this name. */
  public RouterProcess(Path folder, String name) {
    this.folder = folder;
    this.config = folder.resolve(name + ".yaml");
    this.socket = folder.resolve(name + ".sock");
  }

  /** Adds to its {@code JAVA_OPTS}. */
  public RouterProcess javaOptions(String options) {
    javaOptions += " " + options;
    return this;
  }

  /** Runs it through another command, such as {@code ip netns exec}. */
  public RouterProcess launchedBy(List<?> words) {
    launcher.addAll(words);
    return this;
  }

  /**
   * Writes its config: a {@code listen} section and then this text, whose first lines, if indented
   * by two spaces, add to that section.
   */
  public RouterProcess configure(String yaml) {
    String listen =
        "listen:\n  udp: %1$s\n  tcp: %1$s\n  unix: %2$s\n".formatted(address(), socket);
    return configureWhole(listen + yaml + "\n");
  }

  public RouterProcess configureWhole(String yaml) {
    try {
      Files.writeString(config, yaml);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  /** Configures it, starts it, and waits until it is ready. */
  public RouterProcess start(String yaml) {
    return configure(yaml).launch().awaitReady();
  }

  /** Starts it with the config last written, without waiting. */
  public RouterProcess launch() {
    Object[] words =
        Stream.concat(launcher.stream(), Stream.of(Host.CAIRN, "run", config)).toArray();
    program = Program.start(folder, Map.of("JAVA_OPTS", javaOptions), words);
    return this;
  }

  public RouterProcess awaitReady() {
    program.awaitOutput(" is ready");
    return this;
  }

  /** Rewrites the config, sends SIGHUP, and waits until the router has taken it. */
  public void reload(String yaml) {
    int before = log().split("reloaded ", -1).length;
    configure(yaml).program.signal("HUP");
    Await.until("the router reloads", () -> log().split("reloaded ", -1).length > before);
  }

  /** Runs {@code cairn ctl ... --json} in the test's own process, where it starts at once. */
  public JsonNode ctl(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] line =
        Stream.of(List.of("ctl"), List.of(arguments), List.of("--json", "--router", unixUri()))
            .flatMap(List::stream)
            .map(Object::toString)
            .toArray(String[]::new);
    int status = Cairn.run(new PrintWriter(out), new PrintWriter(err), line);
    assertThat(status).as(() -> err + log()).isZero();
    try {
      return JSON.readTree(out.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** One of the counters or drops in {@code ctl status}. */
  public long count(Counter counter) {
    return ctl("status")
        .required(counter.isDrop() ? "drops" : "counters")
        .required(Words.of(counter).replace('-', '_'))
        .asLong();
  }

  /** Waits until {@code ctl routes} lists the prefix. */
  public void awaitRoute(String prefix) {
    Await.until(
        "there is a route to " + prefix,
        () -> ctl("routes").findValuesAsText("prefix").contains(prefix));
  }

  public int port() {
    return port;
  }

  /** Its {@code host:port}, as a network file gives it. */
  public String address() {
    return "127.0.0.1:" + port;
  }

  public String udpUri() {
    return "udp://" + address();
  }

  public String tcpUri() {
    return "tcp://" + address();
  }

  public String unixUri() {
    return "unix://" + socket;
  }

  public Path socket() {
    return socket;
  }

  public Path configFile() {
    return config;
  }

  /** The running process, for its id, signals and exit status. */
  public Program program() {
    return program;
  }

  public String log() {
    return program.err();
  }

  /** Sends SIGTERM, and checks that it ends cleanly. */
  public void stop() {
    program.signal("TERM");
    assertThat(program.status()).as(this::log).isZero();
  }

  /** Kills it; {@link #launch} starts it again. */
  @Override
  public void close() {
    if (program != null) {
      program.close();
      assertThat(log()).doesNotContain("a task failed", "an unexpected error");
    }
  }
}
