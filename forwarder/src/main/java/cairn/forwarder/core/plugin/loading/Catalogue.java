package cairn.forwarder.core.plugin.loading;

import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.caching.Plugin;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import com.google.common.collect.Iterables;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipFile;

/** The caching strategies, eviction policies and forwarding strategies that are installed. */
public final class Catalogue {
  private static final String NAME = "name";
  private static final String LABEL = "label";

  private final Map<String, StrategyType> strategies = new TreeMap<>();
  private final Map<String, EvictionType> evictions = new TreeMap<>();
  private final Map<String, ForwardingType> forwardings = new TreeMap<>();

  public Catalogue(Iterable<Plugin> plugins) {
    List.of(BestRoute.TYPE, Multicast.TYPE).forEach(type -> forwardings.put(type.name(), type));
    for (Plugin plugin : plugins) {
      plugin.strategies().forEach(type -> add(strategies, type.name(), type, plugin));
      plugin.evictions().forEach(type -> add(evictions, type.name(), type, plugin));
      plugin.forwardings().forEach(type -> add(forwardings, type.name(), type, plugin));
    }
  }

  /** What is on the class path, and in the jars of these folders. */
  public static Catalogue load(List<Path> pluginFolders, Plugin... extra) {
    ClassLoader loader = Catalogue.class.getClassLoader();
    if (!pluginFolders.isEmpty()) {
      loader = new URLClassLoader(jarsIn(pluginFolders), loader);
    }
    try {
      return new Catalogue(
          Iterables.concat(ServiceLoader.load(Plugin.class, loader), List.of(extra)));
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new InputException(
          "a plug-in in "
              + pluginFolders
              + " cannot be loaded: "
              + e.getMessage()
              + "; build it again against this release");
    }
  }

  private static URL[] jarsIn(List<Path> folders) {
    List<URL> jars = new ArrayList<>();
    for (Path folder : folders) {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path jar : files.filter(file -> file.toString().endsWith(".jar")).sorted().toList()) {
          checkIsJar(jar);
          jars.add(jar.toUri().toURL());
        }
      } catch (IOException e) {
        throw new InputException(
            folder.toString(),
            0,
            "not a folder that can be read; name the folder that holds the plug-in jars");
      }
    }
    return jars.toArray(URL[]::new);
  }

  /** A class loader passes over a damaged jar without a word. */
  private static void checkIsJar(Path jar) {
    try {
      new ZipFile(jar.toFile()).close();
    } catch (IOException e) {
      throw new InputException(
          jar.toString(),
          0,
          "not a readable jar (" + e.getMessage() + "); build it again or remove it");
    }
  }

  private static <T> void add(Map<String, T> types, String name, T type, Plugin plugin) {
    if (types.putIfAbsent(name, type) != null) {
      throw new InputException(
          plugin.getClass().getName()
              + " offers "
              + Words.quote(name)
              + ", which is already installed; rename one of them");
    }
  }

  public List<StrategyType> strategies() {
    return List.copyOf(strategies.values());
  }

  public List<ForwardingType> forwardings() {
    return List.copyOf(forwardings.values());
  }

  /** Resolves {@code multicast} or {@code {name: asf, max-timeouts: 5}}. */
  public ForwardingSpec forwarding(YamlNode node) {
    return ForwardingSpec.read(
        nameOf(node).as(name -> find(forwardings, "forwarding strategy", name)), node);
  }

  public ForwardingSpec forwarding(String yaml) {
    return forwarding(YamlNode.parse(yaml, "forwarding", Path.of("")));
  }

  public List<EvictionType> evictions() {
    return List.copyOf(evictions.values());
  }

  public EvictionType eviction(YamlNode node) {
    EvictionType type = nameOf(node).as(name -> find(evictions, "eviction policy", name));
    PluginSettings settings =
        PluginSettings.read(node, type.name(), type.parameters(), List.of(NAME));
    return type.with(settings.values(), settings.given());
  }

  public EvictionType eviction(String name) {
    return eviction(YamlNode.parse(name, "eviction", Path.of("")));
  }

  /** Resolves {@code lce} or {@code {name: probcache, time-window: 10}}, given as text. */
  public StrategySpec strategy(String yaml) {
    return strategy(YamlNode.parse(yaml, "strategy", Path.of("")));
  }

  public StrategySpec strategy(YamlNode node) {
    return resolve(node, List.of(NAME));
  }

  /**
   * As {@link #strategy(YamlNode)}, for a scenario, where it may have a label and an eviction
   * policy.
   */
  public StrategySpec labelledStrategy(YamlNode node) {
    return resolve(
        node,
        List.of(
            NAME, LABEL, "forwarding", "eviction", "max-size", "shares", "prefetch-rate", "disk"));
  }

  /** A scenario entry's label, found without the strategy having to be installed. */
  public static String labelOf(YamlNode node) {
    return valueOf(node, LABEL)
        .map(YamlNode::text)
        .orElseGet(() -> Words.normalise(nameOf(node).text()));
  }

  private StrategySpec resolve(YamlNode node, List<String> ownKeys) {
    StrategyType type = nameOf(node).as(name -> find(strategies, "strategy", name));
    PluginSettings settings = PluginSettings.read(node, type.name(), type.parameters(), ownKeys);
    return new StrategySpec(type, settings.values(), settings.given(), labelOf(node));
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
