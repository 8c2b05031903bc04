package cairn.strategies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import cairn.forwarder.bench.RouterExtension;
import cairn.forwarder.caching.Plugin;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.embed.EmbeddedRouter;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import net.named_data.jndn.Data;
import net.named_data.jndn.Face;
import net.named_data.jndn.Interest;
import net.named_data.jndn.Name;
import net.named_data.jndn.util.Blob;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A router in this process, on real sockets. It lies here as it needs the built-in strategies. */
class EmbeddedRouterTest {
  @RegisterExtension final RouterExtension router = new RouterExtension();
  @TempDir Path folder;

  private void serveGreetings() throws Exception {
    List<Name> registered = new ArrayList<>();
    router
        .newFace()
        .registerPrefix(
            new Name("/hello"),
            (prefix, interest, face, id, filter) -> {
              try {
                face.putData(new Data(interest.getName()).setContent(new Blob("hi")));
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            },
            prefix -> {},
            (prefix, id) -> registered.add(prefix));
    router.runUntil(() -> !registered.isEmpty());
  }

  /** Fetches one name twice through a second router, and returns that router's hits. */
  private long hitsThrough(EmbeddedRouter.Builder settings) throws Exception {
    try (EmbeddedRouter edge = settings.start()) {
      Face face = edge.newFace();
      for (int i = 0; i < 2; i++) {
        List<Data> answers = new ArrayList<>();
        face.expressInterest(new Name("/hello/a"), (interest, data) -> answers.add(data));
        router.runUntil(() -> processEvents(face) && !answers.isEmpty());
      }
      return edge.counter("hits");
    }
  }

  private static boolean processEvents(Face face) {
    try {
      face.processEvents();
      return true;
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  private String routeByUdp() {
    return "routes: [{prefix: /hello, via: 'udp://127.0.0.1:" + router.get().udpPort() + "'}]\n";
  }

  @Test
  void anApplicationRegistersAndIsCached() throws Exception {
    serveGreetings();
    assertThat(router.fetch("/hello/a").getContent()).hasToString("hi");
    assertThat(router.fetch("/hello/a").getName()).hasToString("/hello/a");
    assertThat(router.get().counter("hits")).isOne();
  }

  @Test
  void aFailedFetchSaysWhy() {
    assertThatThrownBy(() -> router.timeout(Duration.ofSeconds(1)).fetch("/nobody"))
        .hasMessageContaining("no Data came for /nobody: no application has registered");
  }

  @Test
  void theBuildersSettingsTakeThePlaceOfTheFiles() throws Exception {
    serveGreetings();
    Path file = folder.resolve("router.yaml");
    Files.writeString(file, routeByUdp() + "cache: {strategy: none, eviction: arc}");
    Plugin own =
        new Plugin() {
          @Override
          public List<StrategyType> strategies() {
            return List.of(StrategyType.of("mine", "", context -> delivery -> true));
          }
        };
    EmbeddedRouter.Builder settings = EmbeddedRouter.builder().configFile(file).plugin(own);
    assertThat(hitsThrough(settings)).isZero();
    assertThat(hitsThrough(settings.strategy("mine").eviction("sieve"))).isOne();
    assertThat(hitsThrough(settings.capacity(0))).isZero();
  }

  @Test
  void closingLeavesNoThreadSocketOrFile() throws Exception {
    File descriptors = new File("/proc/self/fd");
    assumeTrue(descriptors.exists());
    serveGreetings();
    Path plugins = Files.createDirectory(folder.resolve("plugins"));
    new JarOutputStream(Files.newOutputStream(plugins.resolve("a.jar")), new Manifest()).close();
    Path file = folder.resolve("router.yaml");
    Files.writeString(
        file,
        """
        routes: [{prefix: /hello, via: 'tcp://127.0.0.1:%d'}]
        listen: {unix: a.sock}
        plugins: plugins
        cache: {disk: {path: store, size: 8MB}}
        """
            .formatted(router.get().tcpPort()));
    // The first run loads classes and starts the lazy threads of the router that stays.
    runBriefly(file);
    Set<Thread> threads = Thread.getAllStackTraces().keySet();
    List<String> open = targetsOf(descriptors);

    runBriefly(file);
    assertThat(Thread.getAllStackTraces().keySet()).isSubsetOf(threads);
    assertThat(threads).extracting(Thread::getName).noneMatch(name -> name.startsWith("global"));
    assertThat(targetsOf(descriptors))
        .isSubsetOf(open)
        .noneMatch(target -> target.startsWith(folder.toString()));
    assertThat(folder.resolve("a.sock")).doesNotExist();
  }

  private void runBriefly(Path config) throws Exception {
    EmbeddedRouter other = EmbeddedRouter.builder().configFile(config).start();
    Face face = other.newFace();
    List<Data> answers = new ArrayList<>();
    Interest status = new Interest(new Name("/localhost/nfd/status/general")).setCanBePrefix(true);
    face.expressInterest(status.setMustBeFresh(true), (sent, data) -> answers.add(data));
    router.runUntil(() -> processEvents(face) && !answers.isEmpty());
    other.close();
    other.close();
    assertThatThrownBy(other::newFace).hasMessage("the router is closed");
    // The router that stays must have noticed that its peer has gone.
    router.runUntil(() -> connections() == 1);
  }

  /** The established TCP connections to the router that stays, and those that it has yet to end. */
  private long connections() {
    String port = ":%04X ".formatted(router.get().tcpPort());
    try {
      return Files.readAllLines(Path.of("/proc/net/tcp")).stream()
          .filter(line -> line.matches("\\s*\\d+: \\w+" + port + "\\S+ (01|08) .*"))
          .count();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> targetsOf(File descriptors) {
    List<String> targets = new ArrayList<>();
    for (File descriptor : descriptors.listFiles()) {
      try {
        targets.add(Files.readSymbolicLink(descriptor.toPath()).toString());
      } catch (IOException e) {
        // This was the descriptor with which the folder was listed.
      }
    }
    return targets;
  }

  @Test
  void mistakesAreRefusedWithTheirCause() {
    assertThatThrownBy(() -> EmbeddedRouter.builder().config("\ncach: {}").start())
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("config:2", "cach");
    assertThatThrownBy(() -> EmbeddedRouter.builder().strategy("lcdd").start())
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("lcdd");
    String taken = "listen: {tcp: '127.0.0.1:" + router.get().tcpPort() + "'}";
    assertThatThrownBy(() -> EmbeddedRouter.builder().config(taken).start())
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("in use");
    assertThatThrownBy(() -> router.get().counter("hist")).hasMessageContaining("hits");
  }
}
