package cairn.forwarder.core.plugin.loading;

import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.caching.Plugin;
import cairn.forwarder.caching.PluginSettings;
import cairn.forwarder.caching.PluginType;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.core.plugin.PluginGuard;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** The caching strategies, eviction policies and forwarding strategies that are installed. */
public final class Catalogue {
  private static final String NAME = "name";
  private static final String LABEL = "label";

  private final Map<String, StrategyType> strategies = new TreeMap<>();
  private final Map<String, EvictionType> evictions = new TreeMap<>();
  private final Map<String, ForwardingType> forwardings = new TreeMap<>();

  /**
   * For each type from a plug-in folder, the hash of its jar. A reload restarts it if that changes.
   */
  private final Map<PluginType, String> jarHashes = new HashMap<>();

  private @Nullable URLClassLoader jars;

  public Catalogue(Iterable<Plugin> plugins) {
    this(plugins, Map.of());
  }

  private Catalogue(Iterable<Plugin> plugins, Map<String, String> hashesByJarUrl) {
    List.of(BestRoute.TYPE, Multicast.TYPE).forEach(type -> forwardings.put(type.name(), type));
    for (Plugin plugin : plugins) {
      URL jar = plugin.getClass().getProtectionDomain().getCodeSource().getLocation();
      String jarHash = hashesByJarUrl.getOrDefault(String.valueOf(jar), "");
      add(strategies, plugin::strategies, plugin, jarHash);
      add(evictions, plugin::evictions, plugin, jarHash);
      add(forwardings, plugin::forwardings, plugin, jarHash);
    }
  }

  /** Loads the plug-ins on the class path and in the jars of these folders. */
  public static Catalogue load(List<Path> pluginFolders, Plugin... extra) {
    ClassLoader own = Catalogue.class.getClassLoader();
    Map<String, String> hashesByJarUrl = new HashMap<>();
    ClassLoader loader =
        pluginFolders.isEmpty()
            ? own
            : new URLClassLoader(jarsIn(pluginFolders, hashesByJarUrl), own);
    List<Plugin> found =
        PluginGuard.setUp(
            () -> ImmutableList.copyOf(ServiceLoader.load(Plugin.class, loader)),
            cause ->
                new InputException(
                    "a plug-in in %s cannot be loaded: %s; correct it, or build it again against this release"
                        .formatted(pluginFolders, cause)));
    Catalogue catalogue = new Catalogue(Iterables.concat(found, List.of(extra)), hashesByJarUrl);
    catalogue.jars = pluginFolders.isEmpty() ? null : (URLClassLoader) loader;
    return catalogue;
  }

  /** Closes the jars of the plug-in folders. Their plug-ins must not run afterwards. */
  public void closeJars() {
    try {
      if (jars != null) {
        jars.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Lists the jars of these folders, and notes the hash of each. */
  private static URL[] jarsIn(List<Path> folders, Map<String, String> hashesByJarUrl) {
    List<URL> jars = new ArrayList<>();
    for (Path folder : folders) {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path jar : files.filter(file -> file.toString().endsWith(".jar")).sorted().toList()) {
          checkIsJar(jar);
          URL url = jar.toUri().toURL();
          jars.add(url);
          hashesByJarUrl.put(url.toString(), SettingsReader.hashOf(jar));
        }
      } catch (IOException e) {
        throw new InputException(
            folder, "not a folder that can be read; name the folder that holds the plug-in jars");
      }
    }
    return jars.toArray(URL[]::new);
  }

  /** Refuses a damaged jar, which a class loader would silently skip. */
  private static void checkIsJar(Path jar) {
    try {
      new ZipFile(jar.toFile()).close();
    } catch (IOException e) {
      throw new InputException(
          jar, "not a readable jar (" + e.getMessage() + "); build it again or remove it");
    }
  }

  private <T extends PluginType> void add(
      Map<String, T> installed, Supplier<List<T>> offer, Plugin plugin, String jarHash) {
    String author = plugin.getClass().getName();
    List<T> offered =
        PluginGuard.setUp(
            () -> List.copyOf(offer.get()),
            cause -> new InputException(author + " cannot list its plug-ins: " + cause));
    for (T type : offered) {
      if (installed.putIfAbsent(type.name(), type) != null) {
        throw new InputException(
            "%s offers %s, which is already installed; rename one of them"
                .formatted(author, Words.quote(type.name())));
      }
      jarHashes.put(type, jarHash);
    }
  }

  private PluginSettings settingsOf(YamlNode node, PluginType type, List<String> otherKeys) {
    return SettingsReader.read(node, type, jarHashes.getOrDefault(type, ""), otherKeys);
  }

  public List<StrategyType> strategies() {
    return List.copyOf(strategies.values());
  }

  public List<ForwardingType> forwardings() {
    return List.copyOf(forwardings.values());
  }

  /** Resolves {@code multicast} or {@code {name: asf, max-timeouts: 5}}. */
  public ForwardingSpec forwarding(YamlNode node) {
    ForwardingType type = nameOf(node).as(name -> find(forwardings, "forwarding strategy", name));
    return new ForwardingSpec(type, settingsOf(node, type, List.of(NAME)));
  }

  public ForwardingSpec forwarding(String yaml) {
    return forwarding(YamlNode.parse(yaml, "forwarding"));
  }

  public List<EvictionType> evictions() {
    return List.copyOf(evictions.values());
  }

  public EvictionType eviction(YamlNode node) {
    EvictionType type = nameOf(node).as(name -> find(evictions, "eviction policy", name));
    return type.with(settingsOf(node, type, List.of(NAME)));
  }

  public EvictionType eviction(String name) {
    return eviction(YamlNode.parse(name, "eviction"));
  }

  /** Resolves {@code lce} or {@code {name: probcache, time-window: 10}}, given as text. */
  public StrategySpec strategy(String yaml) {
    return strategy(YamlNode.parse(yaml, "strategy"));
  }

  public StrategySpec strategy(YamlNode node) {
    return resolve(node, List.of(NAME));
  }

  /**
   * Like {@link #strategy(YamlNode)}, but for a scenario's entry, which may also have a label and
   * settings of the store.
   */
  public StrategySpec labelledStrategy(YamlNode node) {
    return resolve(
        node,
        List.of(
            NAME, LABEL, "forwarding", "eviction", "max-size", "shares", "prefetch-rate", "disk"));
  }

  /** The label of a scenario's entry. The strategy need not be installed. */
  public static String labelOf(YamlNode node) {
    return valueOf(node, LABEL)
        .map(YamlNode::text)
        .orElseGet(() -> Words.normalise(nameOf(node).text()));
  }

  private StrategySpec resolve(YamlNode node, List<String> otherKeys) {
    StrategyType type = nameOf(node).as(name -> find(strategies, "strategy", name));
    return new StrategySpec(type, settingsOf(node, type, otherKeys), labelOf(node));
  }

  private static YamlNode nameOf(YamlNode node) {
    return node.isMap()
        ? valueOf(node, NAME)
            .orElseThrow(() -> node.error("'name' is missing; write it as {name: lce}"))
        : node;
  }

  /** The value of a key in a strategy's entry, if it is a mapping and has one. */
  public static Optional<YamlNode> valueOf(YamlNode node, String key) {
    return (node.isMap() ? node.entries().stream() : Stream.<YamlNode.Entry>empty())
        .filter(entry -> Words.normalise(entry.key().text()).equals(key))
        .map(YamlNode.Entry::value)
        .findFirst();
  }

  private static <T> T find(Map<String, T> types, String kind, String name) {
    T type = types.get(Words.normalise(name));
    if (type == null) {
      throw new IllegalArgumentException(Words.unknown(kind, name, types.keySet()));
    }
    return type;
  }
}
