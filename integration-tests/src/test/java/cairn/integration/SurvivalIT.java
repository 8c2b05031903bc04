package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.caching.Plugin;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.util.accounting.Counter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A router in trouble either goes on forwarding or exits. It never hangs. */
@Tag("slow")
class SurvivalIT {
  @TempDir Path folder;

  /** Strategies that take the forwarding thread or the heap at their first Data. */
  public static final class Faulty implements Plugin {
    @Override
    public List<StrategyType> strategies() {
      List<byte[]> kept = new ArrayList<>();
      return List.of(
          StrategyType.of(
              "hangs",
              "never returns",
              context ->
                  delivery -> {
                    System.err.println("at work");
                    new Semaphore(0).acquireUninterruptibly();
                    return true;
                  }),
          StrategyType.of(
              "hoards",
              "takes half of the heap",
              context ->
                  delivery -> {
                    IntStream.range(0, 32 << 10).forEach(i -> kept.add(new byte[1000]));
                    System.err.println("at work");
                    return true;
                  }),
          StrategyType.of(
              "overreaches",
              "asks for one array that is larger than the heap",
              context ->
                  delivery -> {
                    System.err.println("at work");
                    return kept.add(new byte[1 << 30]);
                  }),
          StrategyType.of(
              "leaks",
              "fills the heap",
              context ->
                  delivery -> {
                    while (true) {
                      kept.add(new byte[200]);
                    }
                  }));
    }
  }

  private Program runInto(String strategy, RouterProcess router) throws IOException {
    Path jar = Files.createDirectory(folder.resolve("plugins")).resolve("faulty.jar");
    String file = Faulty.class.getName().replace('.', '/') + ".class";
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new ZipEntry("META-INF/services/" + Plugin.class.getName()));
      out.write(Faulty.class.getName().getBytes(StandardCharsets.UTF_8));
      out.putNextEntry(new ZipEntry(file));
      Faulty.class.getResourceAsStream("/" + file).transferTo(out);
    }
    router.start("plugins: plugins\ncache: {strategy: " + strategy + "}");
    try (Client producer = Client.unix(router).register("/a");
        Client consumer = Client.unix(router)) {
      consumer.ask("/a/1");
      producer.answer(1);
      Await.until(
          "the strategy runs",
          () -> router.log().contains("at work") || !router.program().isAlive());
    }
    return router.program();
  }

  @Test
  void anArrayThatIsTooLargeIsOnlyThePluginsFault() throws IOException {
    try (RouterProcess router = new RouterProcess(folder, "r").javaOptions("-Xmx48m")) {
      runInto("overreaches", router).awaitOutput("failed: java.lang.OutOfMemoryError");
      assertThat(router.count(Counter.STRATEGY_ERRORS)).isOne();
      assertThat(router.count(Counter.OUT_DATA)).isPositive();
    }
  }

  @Test
  void aFullHeapEndsTheProcess() throws IOException {
    try (RouterProcess router = new RouterProcess(folder, "r").javaOptions("-Xmx48m")) {
      assertThat(runInto("leaks", router).status()).isNotZero();
      assertThat(router.log()).contains("OutOfMemoryError");
    }
  }

  @Test
  void sigtermEndsARouterWhoseThreadIsStuck() throws IOException {
    try (RouterProcess router = new RouterProcess(folder, "r")) {
      runInto("hangs", router).signal("TERM");
      assertThat(router.program().status()).isEqualTo(1);
      assertThat(router.log()).contains("did not stop in time");
    }
  }

  @Test
  void sigtermDoesNotWaitForAReload() throws IOException {
    try (RouterProcess router = new RouterProcess(folder, "r").start("")) {
      Files.delete(router.configFile());
      Program.start(folder, Map.of(), "mkfifo", router.configFile()).succeeds();
      router.program().signal("HUP");
      router.program().signal("TERM");
      router.program().succeeds();
    }
  }

  @Test
  void aConfigTooLargeForTheFreeHeapIsRefused() throws IOException {
    String routes =
        IntStream.range(0, 20_000)
            .mapToObj(i -> "- {prefix: /r/" + i + ", via: 'udp://127.0.0.1:9'}\n")
            .collect(Collectors.joining("", "routes:\n", ""));
    // The file is within the limit for a heap of this size, but the strategy leaves too little.
    try (RouterProcess router = new RouterProcess(folder, "r").javaOptions("-Xmx64m")) {
      assertThat(runInto("hoards", router).isAlive()).isTrue();
      router.configure(routes).program().signal("HUP");
      router.program().awaitOutput("too little of the Java heap is free");
      assertThat(router.ctl("routes")).isEmpty();
    }
  }
}
