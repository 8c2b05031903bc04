package cairn.forwarder.embed;

import static com.google.common.base.Preconditions.checkState;

import cairn.forwarder.caching.Plugin;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.daemon.Daemon;
import cairn.forwarder.daemon.config.ConfigFile;
import cairn.forwarder.daemon.config.RouterConfig;
import cairn.forwarder.daemon.status.Inspector;
import cairn.forwarder.daemon.transport.FaceUri.Protocol;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import com.google.common.collect.Maps;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import net.named_data.jndn.Face;

/**
 * The router of {@code cairn run}, inside this process. It listens on a TCP and a UDP port of
 * 127.0.0.1 that the system chooses, so any number can run at once. It opens other sockets only if
 * its config names them. Any thread may call these methods.
 *
 * <pre>{@code
 * try (EmbeddedRouter router = EmbeddedRouter.builder().strategy("lcd").start()) {
 *   Face face = router.newFace();
 * }
 * }</pre>
 */
public final class EmbeddedRouter implements AutoCloseable {
  private final Daemon daemon;
  private final List<Catalogue> catalogues;
  private final int tcpPort;
  private final int udpPort;
  private final List<Face> faces = new ArrayList<>();
  private boolean isClosed;

  private EmbeddedRouter(Daemon daemon, List<Catalogue> catalogues) {
    this.daemon = daemon;
    this.catalogues = catalogues;
    try {
      this.tcpPort = daemon.listenOnFreePort(Protocol.TCP);
      this.udpPort = daemon.listenOnFreePort(Protocol.UDP);
    } catch (RuntimeException e) {
      daemon.close();
      throw e;
    }
  }

  /** Starts a router with the default settings, which store and forward as NFD does. */
  public static EmbeddedRouter start() {
    return builder().start();
  }

  public static Builder builder() {
    return new Builder();
  }

  /** The port of 127.0.0.1 on which applications and other routers can connect by TCP. */
  public int tcpPort() {
    return tcpPort;
  }

  /** The port of 127.0.0.1 on which the router receives UDP. */
  public int udpPort() {
    return udpPort;
  }

  /**
   * Returns a new jndn face to this router, which connects when it is first used. It has a key in
   * memory with which it can register prefixes. As with any jndn face, use it on one thread, and
   * keep calling its {@code processEvents}. Closing the router shuts the face down.
   */
  public synchronized Face newFace() {
    checkState(!isClosed, "the router is closed");
    Face face = new Face("127.0.0.1", tcpPort);
    CommandKey.giveTo(face);
    faces.add(face);
    return face;
  }

  /**
   * The value of one of the router's counters, under its name in the reference, such as {@code
   * hits} or {@code no-route}.
   */
  public synchronized long counter(String name) {
    checkState(!isClosed, "the router is closed");
    Map<String, Counter> counters = Maps.uniqueIndex(List.of(Counter.values()), Words::of);
    Counter counter = counters.get(Words.normalise(name));
    if (counter == null) {
      throw new IllegalArgumentException(Words.unknown("counter", name, counters.keySet()));
    }
    return daemon.inspect(Inspector::status).count(counter);
  }

  /**
   * Closes the faces and sockets, finishes any writes to a store on disk, and waits for the
   * router's threads to end. Calling it again does nothing.
   */
  @Override
  public synchronized void close() {
    if (!isClosed) {
      isClosed = true;
      faces.forEach(Face::shutdown);
      daemon.close();
      daemon.awaitThreads();
      catalogues.forEach(Catalogue::closeJars);
    }
  }

  /**
   * The settings of a router. Those that are set by their own method take the place of the config's
   * values. One builder can start many routers.
   */
  public static final class Builder {
    private Supplier<YamlNode> config = () -> YamlNode.parse("", "config");
    private final Map<String, String> cacheSettings = new LinkedHashMap<>();
    private final List<Plugin> plugins = new ArrayList<>();

    private Builder() {}

    /** Reads the settings from a config file, in place of any config given before. */
    @CanIgnoreReturnValue
    public Builder configFile(Path file) {
      config = () -> YamlNode.load(file);
      return this;
    }

    /** As {@link #configFile}, for a config's text. Its paths start from the working folder. */
    @CanIgnoreReturnValue
    public Builder config(String yaml) {
      config = () -> YamlNode.parse(yaml, "config");
      return this;
    }

    /** Sets the most packets that the store holds. With 0 it stores nothing. */
    @CanIgnoreReturnValue
    public Builder capacity(int packets) {
      cacheSettings.put("capacity", Integer.toString(packets));
      return this;
    }

    /** Sets the caching strategy, such as {@code lcd} or {@code {name: bernoulli, p: 0.5}}. */
    @CanIgnoreReturnValue
    public Builder strategy(String yaml) {
      cacheSettings.put("strategy", yaml);
      return this;
    }

    /** Sets the eviction policy, written in the same way as a strategy. */
    @CanIgnoreReturnValue
    public Builder eviction(String yaml) {
      cacheSettings.put("eviction", yaml);
      return this;
    }

    /** Installs a plug-in beside those that the class path offers as services. */
    @CanIgnoreReturnValue
    public Builder plugin(Plugin plugin) {
      plugins.add(plugin);
      return this;
    }

    /**
     * Starts a router, and returns once it listens.
     *
     * @throws IllegalArgumentException if a setting is wrong; the message gives its place
     * @throws IllegalStateException if a socket or folder that the config names cannot be opened
     */
    public EmbeddedRouter start() {
      Supplier<YamlNode> source = config;
      Map<String, String> cache = new LinkedHashMap<>(cacheSettings);
      Plugin[] extra = plugins.toArray(Plugin[]::new);
      // A reload by a management command reads the config again, and so adds a catalogue.
      List<Catalogue> catalogues = new CopyOnWriteArrayList<>();
      Supplier<RouterConfig> reader =
          () ->
              ConfigFile.read(
                  complete(source.get(), cache),
                  folders -> {
                    Catalogue catalogue = Catalogue.load(folders, extra);
                    catalogues.add(catalogue);
                    return catalogue;
                  },
                  List.of());
      try {
        return new EmbeddedRouter(Daemon.start(reader), catalogues);
      } catch (InputException | FailureException e) {
        catalogues.forEach(Catalogue::closeJars);
        throw e instanceof InputException
            ? new IllegalArgumentException(e.getMessage(), e)
            : new IllegalStateException(e.getMessage(), e);
      }
    }

    /** Adds the builder's settings, and an empty {@code listen} so that NDN's ports stay free. */
    private static YamlNode complete(YamlNode root, Map<String, String> settings) {
      YamlNode cache = sectionOf(root, "cache");
      for (Map.Entry<String, String> setting : settings.entrySet()) {
        cache = cache.with(setting.getKey(), YamlNode.parse(setting.getValue(), setting.getKey()));
      }
      return root.with("cache", cache).with("listen", sectionOf(root, "listen"));
    }

    private static YamlNode sectionOf(YamlNode root, String key) {
      return Catalogue.valueOf(root, key).filter(node -> !node.isEmpty()).orElse(root.emptyMap());
    }
  }
}
