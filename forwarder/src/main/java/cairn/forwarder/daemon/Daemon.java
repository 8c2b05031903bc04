package cairn.forwarder.daemon;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.core.store.disk.StoreFolder;
import cairn.forwarder.daemon.config.DomainLink;
import cairn.forwarder.daemon.config.RouterConfig;
import cairn.forwarder.daemon.status.Inspector;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.time.VirtualScheduler;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts a router on real sockets, reloads its config and stops it. The router runs on its own
 * thread, the {@link EventLoop}. These methods wait for that thread, so they must be called from
 * another.
 */
public final class Daemon implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

  private final Supplier<RouterConfig> source;
  private final EventLoop loop;
  private final RunningRouter running;
  private final ConfiguredDisk disk;
  private final ConfiguredRequestLog requestLog;

  /** Lets one reload run at a time, without holding up {@link #close} while a file is read. */
  private final Object reloading = new Object();

  private boolean isStopped;
  private Consumer<RouterConfig> watcher = config -> {};
  private volatile RouterConfig config;

  private Daemon(Supplier<RouterConfig> source) {
    this.source = source;
    // Building the router and reading its config take about as long as each other, so they overlap.
    CompletableFuture<EventLoop> newLoop = CompletableFuture.supplyAsync(EventLoop::new);
    CompletableFuture<RunningRouter> newRouter = newLoop.thenApply(this::buildRouter);
    try {
      this.config = source.get();
    } catch (RuntimeException e) {
      newLoop.join().run(newRouter.join()::close);
      newLoop.join().close();
      throw e;
    }
    this.loop = newLoop.join();
    this.running = newRouter.join();
    this.disk = new ConfiguredDisk(loop, running.router);
    this.requestLog = new ConfiguredRequestLog(loop, running.router);
  }

  private RunningRouter buildRouter(EventLoop on) {
    return on.call(() -> new RunningRouter(on, this::reload, this::strategyByCommand));
  }

  /**
   * Returns once the router listens, or throws {@link InputException} or {@link FailureException}.
   *
   * @param source reads the config, now and at each reload
   */
  public static Daemon start(Supplier<RouterConfig> source) {
    Daemon daemon = new Daemon(source);
    try {
      daemon.applyFirst();
    } catch (RuntimeException e) {
      daemon.close();
      throw e;
    }
    return daemon;
  }

  /**
   * Tries the config on a router that has no sockets, and throws {@link InputException} if a
   * plug-in refuses it.
   */
  public static void rehearse(RouterConfig config) {
    config.storing().diskPath().ifPresent(StoreFolder::check);
    Router trial = new Router(new VirtualScheduler(), 0, Router.Memory.HEAP);
    Map<Integer, Face> neighbours = new TreeMap<>();
    for (DomainLink link : config.links()) {
      neighbours.put(
          link.router(),
          trial.faces().add(FaceSpec.datagram("", ""), Persistency.PERMANENT, frame -> {}));
    }
    trial.configure(config.cache(), config.domain().map(in -> in.over(neighbours)).orElse(null));
    trial.forwardingRules().configure(config.forwarding().strategies());
    trial.close();
  }

  private synchronized void applyFirst() {
    apply(config);
  }

  /** Reads the config again and applies it. If that fails, the running config stays as it was. */
  public void reload() {
    synchronized (reloading) {
      try {
        RouterConfig next = source.get();
        rehearse(next);
        switchTo(next);
        LOG.info("reloaded the config");
      } catch (InputException | FailureException e) {
        LOG.error("kept the running config: {}", e.getMessage());
        throw e;
      }
    }
  }

  private synchronized void switchTo(RouterConfig next) {
    if (isStopped) {
      throw new FailureException("the router is stopping");
    }
    watcher.accept(next);
    try {
      apply(next);
    } catch (InputException | FailureException e) {
      watcher.accept(config);
      throw e;
    }
  }

  private void apply(RouterConfig next) {
    requestLog.apply(
        next.requestLog().orElse(null), () -> disk.apply(next, () -> running.apply(next)));
    config = next;
    next.warnings().forEach(warning -> LOG.warn("{}", warning));
  }

  /**
   * Parses a strategy that a command names. One that reads a file is refused, because an error
   * could quote a file that only the router's user may read.
   */
  private StrategySpec strategyByCommand(String yaml) {
    YamlNode node = YamlNode.parse(yaml, "strategy");
    String name = Words.normalise(Catalogue.valueOf(node, "name").orElse(node).text());
    Catalogue catalogue = config.catalogue();
    if (catalogue.strategies().stream()
        .filter(type -> type.name().equals(name))
        .flatMap(type -> type.parameters().stream())
        .anyMatch(parameter -> parameter.kind().equals("file"))) {
      throw new InputException(
          name + " reads a file, which only the config may name; set it there, and reload");
    }
    return catalogue.strategy(node);
  }

  /**
   * Calls the watcher with the running config now, and with each later one before it is applied.
   * The watcher may refuse a config by throwing {@link FailureException}. If a config fails after
   * the watcher has accepted it, the watcher is called with the running one again.
   */
  public synchronized void watchConfig(Consumer<RouterConfig> value) {
    value.accept(config);
    watcher = value;
  }

  public RouterConfig config() {
    return config;
  }

  /**
   * Reads the router's state on its own thread. No packet is forwarded meanwhile, so it is
   * consistent.
   */
  public <T> T inspect(Function<Inspector, T> look) {
    return loop.call(() -> look.apply(new Inspector(running.router)));
  }

  /** Also listens on a TCP or UDP port of 127.0.0.1 that the system chooses, and returns it. */
  public int listenOnFreePort(FaceUri.Protocol protocol) {
    return loop.call(() -> running.sockets.listenOnFreePort(protocol));
  }

  /** After {@link #close}, waits for the router's threads. A process that is ending need not. */
  public void awaitThreads() {
    loop.awaitThreads();
  }

  /** Closes the sockets. Unlike {@link #close}, it does not wait for the disk. */
  public synchronized void stopForwarding() {
    if (!isStopped) {
      isStopped = true;
      loop.run(running::close);
    }
  }

  @Override
  public synchronized void close() {
    stopForwarding();
    requestLog.close();
    disk.close();
    loop.close();
  }
}
