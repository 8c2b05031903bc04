package cairn.tools.lab.netns;

import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.PluginSettings;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.router.StoreOptions;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.topology.NetworkWriter;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The config files and processes of the routers in a sandbox. Shell commands refer to a router by
 * its number, so its name never reaches the shell.
 */
final class Daemons {
  private final Sandbox sandbox;
  private final Network network;

  Daemons(Sandbox sandbox, Network network) {
    this.sandbox = sandbox;
    this.network = network;
  }

  static String namespace(int router) {
    return "r" + router;
  }

  /** Returns the shell command that runs a main class of this build. */
  String java(String main) {
    // With more routers than cores, their optimising compilers would starve their forwarding
    // threads.
    boolean isCrowded = network.size() > Runtime.getRuntime().availableProcessors();
    return Sandbox.java(main, isCrowded ? "-XX:TieredStopAtLevel=1" : "");
  }

  Path socket(int router) {
    return file(router, "sock");
  }

  /** Writes the router's config, and its view of the network. */
  void configure(int router, List<VethLink> veths, Cluster.Software software) {
    NetworkBuilder view = new NetworkBuilder();
    IntStream.range(0, network.size())
        .forEach(each -> view.router(network.name(each), network.capacity(each)));
    for (VethLink veth : veths) {
      Network.Link link = network.links().get(veth.link());
      view.link(
          network.name(link.a()),
          network.name(link.b()),
          link.delay(),
          link.weight(),
          veth.optionsAt(link.b() == router ? 1 : 0));
    }
    ObjectNode config =
        JsonNodeFactory.instance
            .objectNode()
            .put("network", file(router, "network.yaml").toString())
            .put("router", network.name(router))
            // Nothing outside the run's own namespaces can reach these links.
            .put("key", "none");
    config
        .putObject("listen")
        .put("udp", "0.0.0.0:" + VethLink.PORT)
        .put("unix", socket(router).toString());
    ObjectNode cache = cacheOf(software, router);
    software
        .compared()
        .disk()
        .filter(disk -> network.capacity(router) > 0)
        .ifPresent(
            disk ->
                cache
                    .put("capacity", software.compared().memoryOf(network.capacity(router)))
                    .putObject("disk")
                    .put("path", file(router, "disk").toString())
                    .put("size", disk.size()));
    config.set("cache", cache);
    PluginSettings forwarding = software.compared().forwarding().settings();
    config.putObject("forwarding").set("strategy", entryOf(forwarding, software));
    ArrayNode plugins = config.putArray("plugins");
    software.plugins().forEach(folder -> plugins.add(folder.toAbsolutePath().toString()));
    sandbox.write(
        namespace(router) + ".network.yaml",
        NetworkWriter.toYaml(view.build().withOrigins(network.origins())));
    sandbox.write(namespace(router) + ".yaml", config.toPrettyString());
  }

  private static ObjectNode cacheOf(Cluster.Software software, int router) {
    StrategySpec spec = software.compared().strategy();
    StoreOptions store = software.compared().storeAt(router);
    ObjectNode cache = JsonNodeFactory.instance.objectNode();
    cache.put("max-size", store.maxBytes()).put("prefetch-rate", store.prefetchRate());
    cache.set("strategy", entryOf(spec.settings(), software));
    cache.set("eviction", entryOf(software.compared().eviction().settings(), software));
    ObjectNode shares = cache.putObject("shares");
    store
        .shares()
        .forEach(
            (prefix, share) ->
                shares
                    .putObject(prefix.toString())
                    .put("share", share.fraction())
                    .set("eviction", entryOf(share.eviction().settings(), software)));
    return cache;
  }

  private static ObjectNode entryOf(PluginSettings settings, Cluster.Software software) {
    ObjectNode entry = JsonNodeFactory.instance.objectNode().put("name", settings.name());
    for (Parameter<?> parameter : settings.parameters()) {
      String given = settings.given().get(parameter.name());
      if (given != null) {

        entry.put(
            parameter.name(),
            parameter.isFile()
                ? software.scenario().toAbsolutePath().resolveSibling(given).toString()
                : given);
      }
    }
    return entry;
  }

  void start(int router) {
    sandbox.start(
        namespace(router),
        "ip netns exec %s %s run %s"
            .formatted(
                namespace(router),
                java("cairn.tools.Cairn"),
                Sandbox.quoted(file(router, "yaml"))));
  }

  /** Kills the router without warning, so that its neighbours have to detect the failure. */
  void kill(int router) {
    sandbox.run(
        List.of(
            "kill -KILL $%1$s; wait $%1$s; rm -f %2$s"
                .formatted(namespace(router), Sandbox.quoted(socket(router)))));
  }

  /** Fails, with the end of its log, if its process has ended. */
  void checkAlive(int router) {
    sandbox.checkAlive(namespace(router), "the router " + Words.quote(network.name(router)));
  }

  private Path file(int router, String extension) {
    return sandbox.folder().resolve(namespace(router) + "." + extension);
  }
}
