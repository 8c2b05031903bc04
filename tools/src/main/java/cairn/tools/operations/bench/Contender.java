package cairn.tools.operations.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.netns.Sandbox;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.io.Resources;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * One of the programs that {@code --compare} measures, and how to start it.
 *
 * @param label one of {@link #USUAL}, or the path of another Cairn
 * @param program its executable, or for the relay the C compiler that builds it
 */
record Contender(String label, Path program) {
  static final String CAIRN = "cairn";
  static final String NFD = "nfd";
  static final String NDND = "ndnd";
  static final String RELAY = "relay";
  static final ImmutableList<String> USUAL = ImmutableList.of(CAIRN, NFD, NDND, RELAY);

  private static final String NFD_CONFIG =
      """
      log { default_level WARN }
      tables { cs_max_packets %3$s }
      face_system {
        unix { path "%s" }
        tcp { port %s
              enable_v6 no }
        udp { port %2$s
              enable_v6 no
              mcast no }
      }
      authorizations { authorize { certfile any
                                   privileges { faces "" fib "" } } }
      rib { localhost_security { trust-anchor { type any } } }
      """;

  /** It has one core, so it gets one forwarding thread, with the largest store that it allows. */
  private static final String NDND_CONFIG =
      """
      core: {log_level: WARN}
      faces:
        unix: {socket_path: "%s"}
        udp: {port_unicast: %s, enabled_multicast: false, default_mtu: 8800}
        tcp: {port_unicast: %2$s}
        websocket: {enabled: false}
      fw: {threads: 1}
      tables: {content_store: {capacity: 65535}, rib: {readvertise_nlsr: false}}
      """;

  /**
   * Finds the program that a word of {@code --compare} names. It is empty if that is not installed.
   */
  static Optional<Contender> find(String word) {
    Optional<Path> program =
        switch (word) {
          case CAIRN -> Optional.ofNullable(System.getProperty("cairn.launcher")).map(Path::of);
          case NFD, NDND -> onPath(word);
          case RELAY -> onPath("cc");
          default -> {
            if (!isProgram(Path.of(word))) {
              throw new InputException(
                  "--compare: "
                      + Words.quote(word)
                      + " is not cairn, nfd, ndnd, relay or the path of another Cairn's bin/cairn");
            }
            yield Optional.of(Path.of(word));
          }
        };
    return program.map(path -> new Contender(word, path.toAbsolutePath()));
  }

  /** Explains why {@link #find} found nothing. */
  static String whyMissing(String word) {
    return switch (word) {
      case NFD, NDND -> word + " is not on PATH";
      case RELAY -> "the relay needs a C compiler, and cc is not on PATH";
      default -> "this Cairn was not started by bin/cairn";
    };
  }

  private static Optional<Path> onPath(String command) {
    return Splitter.on(File.pathSeparatorChar)
        .splitToStream(System.getenv().getOrDefault("PATH", ""))
        .map(folder -> Path.of(folder, command))
        .filter(Contender::isProgram)
        .findFirst();
  }

  private static boolean isProgram(Path file) {
    return Files.isRegularFile(file) && Files.isExecutable(file);
  }

  boolean isRelay() {
    return label.equals(RELAY);
  }

  boolean isNfd() {
    return label.equals(NFD);
  }

  static boolean isCairn(String label) {
    return label.equals(CAIRN) || !USUAL.contains(label);
  }

  /** The relay passes only datagrams and stores nothing, and ndnd has no link reliability. */
  boolean carries(BenchLoad load) {
    return switch (label) {
      case RELAY -> load.topology.isUdp() && load != BenchLoad.PACED;
      case NDND -> !load.topology.hasVeth();
      default -> true;
    };
  }

  /**
   * Writes what one instance needs, and returns the command that runs it.
   *
   * @param domain more lines for a Cairn's config
   */
  String prepare(
      Sandbox sandbox, BenchLoad load, String name, Path socket, int port, String domain) {
    if (isRelay()) {
      String source = Sandbox.quoted(sandbox.write("relay.c", relaySource()));
      String relay = Sandbox.quoted(sandbox.folder().resolve(name));
      sandbox.run(List.of("%s -O2 -o %s %s".formatted(Sandbox.quoted(program), relay, source)));
      return relay + " " + port + (load.alwaysHits() ? " answer" : "");
    }
    if (isNfd()) {
      return "env HOME=%s NDN_CLIENT_PIB=pib-memory: NDN_CLIENT_TPM=tpm-memory: %s --config %s"
          .formatted(
              Sandbox.quoted(sandbox.folder()),
              Sandbox.quoted(program),
              Sandbox.quoted(
                  sandbox.write(
                      name + ".conf", NFD_CONFIG.formatted(socket, port, load.capacity()))));
    }
    if (label.equals(NDND)) {
      Path config = sandbox.write(name + ".yaml", NDND_CONFIG.formatted(socket, port));
      return Sandbox.quoted(program) + " fw run " + Sandbox.quoted(config);
    }
    String config =
        "listen: {udp: '0.0.0.0:%s', tcp: '127.0.0.1:%1$s', unix: %s}\n%s"
            .formatted(port, socket.getFileName(), domain);
    return Sandbox.quoted(program)
        + " run "
        + Sandbox.quoted(sandbox.write(name + ".yaml", config));
  }

  private static String relaySource() {
    try {
      return Resources.toString(Resources.getResource(Contender.class, "relay.c"), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
