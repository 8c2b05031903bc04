package cairn.forwarder.daemon.config;

import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.core.plugin.hosting.StoreGate;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.core.store.disk.DiskLimits;
import cairn.forwarder.daemon.config.RouterConfig.Forwarding;
import cairn.forwarder.daemon.management.security.AccessPolicy;
import cairn.forwarder.daemon.readvertise.Readvertising;
import cairn.forwarder.daemon.transport.Endpoint;
import cairn.forwarder.daemon.transport.FaceDefaults;
import cairn.forwarder.daemon.trust.TrustPolicy;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.network.NetworkFile;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads a router's config. Anything wrong is an {@link InputException} with its file and line. */
public final class ConfigFile {
  private static final long MIN_BYTE_LIMIT = 1 << 16;
  private static final long MAX_LIMIT = 1L << 40;
  private static final Keys KEYS =
      Keys.ofConfig("")
          .key(
              "listen",
              "this host only",
              "the sockets to open; if it is given, only those that it names")
          .key("faces", "how new faces are set up")
          .key("cache", "what is stored")
          .key("forwarding", "how next hops are chosen")
          .key("routes", "a list of static routes")
          .key(
              "neighbours",
              "a list of the routers that packet marks are exchanged with, each a `udp://` URI or a peer. Both ends must list each other, by the address that each sends from")
          .key(
              "network",
              "the domain's network file. Neighbours, routes and the capacity follow from it, as does `listen.udp` unless that is given")
          .key("router", "which of its routers this is")
          .key(
              "key",
              "a file made by `cairn key`, the same on every router. It may be a list of up to 4 files; the router then signs with the first and accepts any. A domain that reaches beyond loopback needs a key, unless this is `none`")
          .key(
              "dead-interval",
              "`3s`",
              "the longest time until a silent neighbour counts as down; at least `100ms`")
          .key(
              "announce",
              "`[/]`",
              "registered prefixes and `routes` under these are told to the domain; `[]` for none")
          .key(
              "state",
              "this file's name with `.state` added",
              "where a router without `cache.disk` saves its purges and pins; the default lies in `STATE_DIRECTORY` if that is set, and otherwise beside this file")
          .key("management", "who may command the router")
          .key("readvertise", "prefixes passed on to NLSR or a hub")
          .key("limits", "bounds on what peers can make the router hold")
          .key("monitor", "`HOST:PORT` for metrics and a status page")
          .key("request-log", "off", "a [line of JSON](advise.md) for each consumer's request")
          .key(
              "plugins",
              "folders of plug-in jars, added to those of `--plugins` and `CAIRN_PLUGINS`");

  private static final Keys FACES =
      Keys.ofConfig("faces")
          .key(
              "idle-timeout",
              "`10min`",
              "a UDP or Ethernet face made on demand closes after this silence; 0 for never")
          .key(
              "mtu",
              FaceDefaults.AS_NFD.datagramMtu(),
              "larger UDP and Ethernet frames are sent in fragments; from 64")
          .key("congestion-marking", "`yes`", "give packets a congestion mark when a queue builds")
          .key("reliability", "`no`", "UDP and Ethernet faces send lost frames again")
          .key(
              "discover-neighbours",
              "`no`",
              "makes neighbours of the Cairns behind faces that the operator or NLSR has made; both ends must turn it on")
          .key("peers", "a list of permanent faces that need no route, each a URI or a peer");

  private static final Keys CACHE =
      Keys.ofConfig("cache")
          .key(
              "capacity",
              NetworkFile.DEFAULT_CAPACITY + ", or the network file's",
              "packets; 0 stores nothing")
          .and(StoreSection.KEYS)
          .key("disk", "a [second tier](disk.md) of the store, which outlives the process")
          .key(
              "strategy",
              "`lce`",
              "a caching strategy: a name, or `{name: NAME, PARAMETER: VALUE}`")
          .key("prefixes", "a caching strategy for each prefix; the longest match wins")
          .key("verify", "a trust policy for each prefix, which Data must pass to be stored")
          .key(
              "unsolicited",
              "`drop-all`",
              "or `admit-local`, `admit-network`, `admit-all`: from which faces Data that nothing asked for is stored");

  private static final Keys DISK =
      Keys.ofConfig("cache.disk")
          .key("path", Keys.NEEDED, "a folder of its own, which is made if it is missing")
          .key("size", Keys.NEEDED, "the most that its files take, from 1MB to 8TiB")
          .key(
              "serve-alone",
              "`no`",
              "serves the disk after a start even if too little of the domain is reached to learn of [missed purges](domain.md#routers-that-miss-a-purge)");

  private static final Keys FORWARDING =
      Keys.ofConfig("forwarding")
          .key(
              "strategy",
              "`best-route`",
              "a forwarding strategy: a name, or `{name: NAME, PARAMETER: VALUE}`")
          .key("prefixes", "a forwarding strategy for each prefix; the longest match wins")
          .key(
              "regions",
              "the producer regions that this router is in, where an Interest's forwarding hint is no longer followed")
          .key(
              "hop-limit", "0", "the HopLimit that is added to Interests without one; 0 adds none");

  private static final Keys LIMITS =
      Keys.ofConfig("limits").and(Stream.of(Limit.values()).map(ConfigFile::keyOf).toList());

  private ConfigFile() {}

  public static RouterConfig read(Path file, List<Path> pluginFolders) {
    String folder = System.getenv().getOrDefault("STATE_DIRECTORY", "");
    Path state = file.resolveSibling(Path.of(folder, file.getFileName() + ".state"));
    return read(YamlNode.load(file), Catalogue::load, pluginFolders, Optional.of(state));
  }

  /** The config of a router that was given no file. */
  public static RouterConfig defaults(List<Path> pluginFolders) {
    return read(YamlNode.parse("", "defaults"), Catalogue::load, pluginFolders);
  }

  /** Reads a parsed config. {@code install} loads the plug-ins in the folders that it is given. */
  public static RouterConfig read(
      YamlNode root, Function<List<Path>, Catalogue> install, List<Path> pluginFolders) {
    return read(root, install, pluginFolders, Optional.empty());
  }

  private static RouterConfig read(
      YamlNode root,
      Function<List<Path>, Catalogue> install,
      List<Path> pluginFolders,
      Optional<Path> defaultState) {
    YamlSection file = root.section(KEYS);
    Catalogue catalogue = install.apply(foldersIn(file, pluginFolders));
    List<String> warnings = new ArrayList<>();
    Optional<Membership> domain = DomainSection.read(file);
    List<DomainLink> links =
        domain
            .map(in -> DomainLinks.read(in, file.require("network").path(), warnings))
            .orElse(List.of());
    YamlSection faces = subsection(file, FACES);
    PeerSections peers = new PeerSections(file, faces);
    Map<Limit, Long> limits = limitsIn(file);
    if (peers.routes().size() > limits.getOrDefault(Limit.ROUTES, Limit.ROUTES.byDefault())) {
      throw file.require("routes").error("there are more than limits.routes allows; raise it");
    }
    List<Endpoint> listen = ListenSection.read(file, domain, links);
    domain.ifPresent(in -> DomainSection.checkKey(file, in.network(), listen, warnings));
    peers.neighbours().stream()
        .filter(peer -> !ListenSection.hearsFrom(listen, peer))
        .forEach(
            peer ->
                warnings.add(
                    "the neighbour "
                        + peer
                        + " cannot know this router by a fixed port; give listen.udp an address that reaches it"));
    YamlSection cache = subsection(file, CACHE);
    TrustSection trust = new TrustSection(warnings);
    return new RouterConfig(
        listen,
        facesIn(faces),
        cacheIn(cache, catalogue, domain, warnings),
        forwardingIn(subsection(file, FORWARDING), catalogue),
        peers.routes(),
        peers.neighbours(),
        peers.settings(),
        domain,
        links,
        file.get("management")
            .map(node -> ManagementSection.read(node, trust))
            .orElse(AccessPolicy.DEFAULT),
        storingIn(cache, trust, file.get("state").map(YamlNode::path).or(() -> defaultState)),
        file.get("readvertise")
            .map(node -> ReadvertiseSection.read(node, domain.isPresent()))
            .orElse(Readvertising.NONE),
        limits,
        file.get("monitor").map(ListenSection::monitorAddress),
        file.get("request-log").map(RequestLogSettings::read),
        catalogue,
        List.copyOf(warnings));
  }

  private static YamlSection subsection(YamlSection file, Keys keys) {
    String name = keys.path();
    return file.get(name).orElseGet(() -> YamlNode.parse("", name)).section(keys);
  }

  private static List<Path> foldersIn(YamlSection file, List<Path> given) {
    return Stream.concat(given.stream(), file.items("plugins").stream().map(YamlNode::existingFile))
        .map(folder -> folder.toAbsolutePath().normalize())
        .distinct()
        .toList();
  }

  private static FaceDefaults facesIn(YamlSection faces) {
    FaceDefaults defaults = FaceDefaults.AS_NFD;
    return new FaceDefaults(
        faces.get("idle-timeout").map(YamlNode::duration).orElse(defaults.idleTimeout()),
        faces.get("mtu").map(PeerSections::mtuIn).orElse(defaults.datagramMtu()),
        faces.get("congestion-marking").map(YamlNode::flag).orElse(defaults.congestionMarking()),
        faces.get("reliability").map(YamlNode::flag).orElse(defaults.datagramReliability()),
        faces
            .get("discover-neighbours")
            .map(YamlNode::flag)
            .orElse(defaults.discoversNeighbours()));
  }

  private static CacheSettings cacheIn(
      YamlSection cache, Catalogue catalogue, Optional<Membership> domain, List<String> warnings) {
    int planned =
        domain.map(in -> in.network().capacity(in.self())).orElse(NetworkFile.DEFAULT_CAPACITY);
    int capacity =
        cache.get("capacity").map(n -> n.integer(0, NetworkBuilder.MAX_CAPACITY)).orElse(planned);
    long diskBytes = diskIn(cache).map(StoreSection::diskBytesIn).orElse(0L);
    if (diskBytes > 0 && capacity == 0) {
      warnings.add("cache.capacity is 0, so nothing is stored on cache.disk or served from it");
    }
    boolean diskMakesUp =
        capacity > 0 && capacity < planned && planned <= DiskLimits.of(diskBytes).roomBeside(0, 0);
    if (domain.isPresent() && capacity != planned && !diskMakesUp) {
      warnings.add(
          "cache.capacity is "
              + capacity
              + ", but the other routers plan with the network file's "
              + planned);
    }
    Map<Name, StrategySpec> strategies = byPrefix(cache, catalogue::strategy);
    strategies.computeIfAbsent(Name.ROOT, root -> catalogue.strategy("lce"));
    EvictionType eviction =
        cache.get("eviction").map(catalogue::eviction).orElseGet(() -> catalogue.eviction("lru"));
    return new CacheSettings(
        capacity,
        StoreSection.read(cache::get, catalogue, eviction).withDiskBytes(diskBytes),
        eviction,
        strategies);
  }

  private static Optional<YamlSection> diskIn(YamlSection cache) {
    return cache.get("disk").map(node -> node.section(DISK));
  }

  private static Forwarding forwardingIn(YamlSection forwarding, Catalogue catalogue) {
    return new Forwarding(
        byPrefix(forwarding, catalogue::forwarding),
        forwarding.items("regions").stream().map(YamlNode::name).toList(),
        forwarding.get("hop-limit").map(node -> node.integer(0, 255)).orElse(0));
  }

  /** Reads a section's {@code prefixes}, and its {@code strategy} as that of the root prefix. */
  private static <T> Map<Name, T> byPrefix(YamlSection section, Function<YamlNode, T> reader) {
    Map<Name, T> chosen = new TreeMap<>();
    section.get("strategy").ifPresent(node -> chosen.put(Name.ROOT, reader.apply(node)));
    for (YamlNode.Entry entry : section.entries("prefixes")) {
      Name prefix = entry.key().name();
      if (chosen.put(prefix, reader.apply(entry.value())) != null) {
        throw entry.key().error(prefix + " already has a strategy; keep one");
      }
    }
    return chosen;
  }

  private static RouterConfig.Storing storingIn(
      YamlSection cache, TrustSection trust, Optional<Path> state) {
    Map<Name, TrustPolicy> verified = new TreeMap<>();
    for (YamlNode.Entry entry : cache.entries("verify")) {
      TrustPolicy policy = trust.policyIn(entry.value());
      if (policy.equals(TrustPolicy.NOBODY) && !entry.value().isList()) {
        throw entry
            .key()
            .error(
                "say whom to trust, as in {anchors: FILE}; or write 'anyone' to store without a check, or [] to store nothing");
      } else if (verified.put(entry.key().name(), policy) != null) {
        throw entry.key().error(entry.key().name() + " already has a policy; keep one");
      }
    }
    return new RouterConfig.Storing(
        verified,
        cache
            .get("unsolicited")
            .map(node -> node.choice(StoreGate.Unsolicited.class))
            .orElse(StoreGate.Unsolicited.DROP_ALL),
        diskIn(cache).map(disk -> disk.require("path").path().toAbsolutePath().normalize()),
        diskIn(cache).flatMap(disk -> disk.get("serve-alone")).map(YamlNode::flag).orElse(false),
        state.map(Path::toAbsolutePath));
  }

  private static Keys.Key keyOf(Limit limit) {
    String byDefault =
        limit.inBytes() ? (limit.byDefault() >> 20) + "MiB" : Long.toString(limit.byDefault());
    String ofHeap =
        limit.heapDivisor() == 0 ? "" : ", at most 1/" + limit.heapDivisor() + " of the heap";
    return new Keys.Key(Words.of(limit), byDefault + ofHeap, limit.description());
  }

  private static Map<Limit, Long> limitsIn(YamlSection file) {
    YamlSection section = subsection(file, LIMITS);
    Map<Limit, Long> limits = new EnumMap<>(Limit.class);
    for (Limit limit : Limit.values()) {
      Function<String, Long> parser =
          limit.inBytes()
              ? text -> Values.byteSize(text, MIN_BYTE_LIMIT, MAX_LIMIT)
              : text -> Values.integer(text, 1, NetworkBuilder.MAX_CAPACITY);
      section.get(Words.of(limit)).ifPresent(node -> limits.put(limit, node.as(parser)));
    }
    return limits;
  }
}
