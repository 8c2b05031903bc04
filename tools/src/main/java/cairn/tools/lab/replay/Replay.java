package cairn.tools.lab.replay;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.daemon.requestlog.RouterSetup;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkFile;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.StoreOptions;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.TextFiles;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.tools.lab.scenario.ComparedStrategy;
import cairn.tools.lab.scenario.Ranking;
import cairn.tools.lab.scenario.Scenario;
import cairn.tools.lab.scenario.StrategyList;
import cairn.tools.lab.scenario.Variant;
import cairn.tools.lab.scenario.Workload;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Maps;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The scenario that repeats what a domain's routers have logged: under their own settings and under
 * the usual alternatives, each with stores of half, the same and twice the size.
 */
public final class Replay {
  /** The key of the sweep, whose values are factors of the stores' sizes. */
  public static final String STORE_SIZE = "store-size";

  private static final ImmutableList<Double> FACTORS = ImmutableList.of(0.5, 1.0, 2.0);
  private static final ImmutableList<String> ALTERNATIVES =
      ImmutableList.of("lce", "lcd", "probcache", "hash-routing", "adaptive");

  /** The label of the routers' own settings, where they are not just one strategy's name. */
  private static final String CURRENT = "current";

  private final Catalogue catalogue;
  private final Period period;
  private final Workload workload;
  private final Map<Integer, CacheSettings> settings = new TreeMap<>();
  private final CacheSettings busiest;
  private final ForwardingSpec forwarding;
  private final String currentLabel;
  private final IdentityHashMap<Variant, List<ComparedStrategy>> compared = new IdentityHashMap<>();
  private final Scenario scenario;

  /** Reads the files, and keeps at most {@code limit} requests. Bad input is an exception. */
  public Replay(
      Path networkFile, List<Path> files, int limit, Catalogue catalogue, Consumer<String> notes) {
    this.catalogue = catalogue;
    Network network = NetworkFile.read(networkFile);
    RouterLogs logs = new RouterLogs(network, files, limit, notes);
    List<AnsweredRequest> requests = logs.requests();
    if (requests.isEmpty()) {
      throw new InputException(
          "the logs hold no answered request; name those of the routers that have consumers");
    } else if (logs.routers.isEmpty()) {
      throw new InputException(
          "the logs do not say how the routers were set up, which is on each file's first line; name whole files");
    }
    period = Period.of(requests, logs, notes);
    workload = period.toWorkload();
    RouterHistory lead =
        Collections.max(logs.routers.values(), Comparator.comparingLong(each -> each.requests));
    busiest = settingsOf(lead);
    forwarding = resolve(lead, () -> catalogue.forwarding(lead.setup.cache().forwarding()));
    logs.routers.forEach((router, history) -> settings.put(router, settingsOf(history)));
    inferOtherRouters(network, notes);
    currentLabel = labelOfSettings();
    LoggedNetwork logged = new LoggedNetwork(network, logs, period, notes);
    List<Variant> variants = FACTORS.stream().map(factor -> variantOf(logged, factor)).toList();
    scenario =
        new Scenario(
            networkFile,
            TextFiles.read(networkFile),
            variants.get(FACTORS.indexOf(1.0)),
            variants,
            Ranking.LATENCY);
  }

  public Scenario scenario() {
    return scenario;
  }

  public List<ComparedStrategy> strategiesOf(Variant variant) {
    return requireNonNull(compared.get(variant));
  }

  /** The hit ratio that the routers had over the measured requests. */
  public double loggedHitRatio() {
    return period.measured().stream().filter(AnsweredRequest::isHit).count()
        / (double) period.measured().size();
  }

  public double loggedLatencyMs() {
    return period.measured().stream().mapToDouble(AnsweredRequest::delayMs).average().orElse(0);
  }

  /** Whether any router has other strategies for some prefixes. */
  public boolean hasPrefixStrategies() {
    return settings.values().stream().anyMatch(each -> each.strategies().size() > 1);
  }

  private CacheSettings settingsOf(RouterHistory router) {
    return resolve(router, () -> settingsOf(router.setup.cache()));
  }

  /** The lab would hold a disk in its heap anyway, so a disk is replayed as that much memory. */
  private CacheSettings settingsOf(RouterSetup.Cache cache) {
    Map<Name, StrategySpec> strategies = new TreeMap<>();
    cache
        .strategies()
        .forEach((prefix, yaml) -> strategies.put(Name.of(prefix), catalogue.strategy(yaml)));
    Map<Name, StoreOptions.Share> shares = new TreeMap<>();
    cache
        .shares()
        .forEach(
            (prefix, share) ->
                shares.put(
                    Name.of(prefix),
                    new StoreOptions.Share(
                        share.fraction(), catalogue.eviction(parse(share.eviction())))));
    long onDisk = cache.capacity() == 0 ? 0 : cache.diskBytes() / workload.payload();
    return new CacheSettings(
        LoggedNetwork.scale(Math.max(cache.capacity(), onDisk), 1),
        new StoreOptions(
            Math.max(cache.maxBytes(), cache.diskBytes()), shares, cache.prefetchRate()),
        catalogue.eviction(parse(cache.eviction())),
        strategies);
  }

  private static YamlNode parse(String yaml) {
    return YamlNode.parse(yaml, "setup");
  }

  /** Gives an error in a router's setup, such as a plug-in that is not installed, its place. */
  private static <T> T resolve(RouterHistory router, Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException | IllegalArgumentException e) {
      throw new InputException(
          router.file,
          router.line,
          "the router's setup cannot be repeated here (--plugins adds plug-ins): "
              + e.getMessage());
    }
  }

  /** A router without consumers logs nothing while its settings are those assumed here. */
  private void inferOtherRouters(Network network, Consumer<String> notes) {
    List<String> inferred = new ArrayList<>();
    for (int router = 0; router < network.size(); router++) {
      CacheSettings usual =
          new CacheSettings(
              network.capacity(router),
              StoreOptions.USUAL,
              catalogue.eviction("lru"),
              busiest.strategies());
      if (settings.putIfAbsent(router, usual) == null) {
        inferred.add(network.name(router));
      }
    }
    if (!inferred.isEmpty()) {
      notes.accept(
          "%s without a log entry, such as %s: assumed to have no consumers, the others' strategy, lru and the network file's cache"
              .formatted(Words.count(inferred.size(), "router"), Words.quote(inferred.get(0))));
    }
  }

  private String labelOfSettings() {
    String name = rootStrategy().type().name();
    boolean isPlain =
        settings.values().stream()
            .flatMap(each -> each.strategies().values().stream())
            .allMatch(strategy -> strategy.toString().equals(name));
    return isPlain && !hasPrefixStrategies() ? name : CURRENT;
  }

  private StrategySpec rootStrategy() {
    return requireNonNull(busiest.strategies().get(Name.ROOT));
  }

  private Variant variantOf(LoggedNetwork network, double factor) {
    List<String> labels =
        Stream.concat(Stream.of(currentLabel), ALTERNATIVES.stream()).distinct().toList();
    Variant variant =
        new Variant(
            Map.of(STORE_SIZE, factor),
            network.scaled(factor),
            Map.of(),
            workload,
            StrategyList.ofLabels(labels),
            List.of(),
            Duration.ZERO,
            true);
    compared.put(variant, labels.stream().map(label -> compare(label, factor)).toList());
    return variant;
  }

  /** An alternative replaces the strategies of all prefixes, and leaves each store as it was. */
  private ComparedStrategy compare(String label, double factor) {
    boolean isLogged = label.equals(currentLabel);
    StrategySpec strategy =
        isLogged
            ? new StrategySpec(rootStrategy().type(), rootStrategy().settings(), label)
            : catalogue.strategy(label);
    Map<Integer, CacheSettings> own =
        Maps.transformValues(
            settings,
            had ->
                new CacheSettings(
                    LoggedNetwork.scale(had.capacity(), factor),
                    new StoreOptions(
                        (long) ((double) had.maxBytes() * factor),
                        had.options().shares(),
                        had.options().prefetchRate()),
                    had.eviction(),
                    isLogged ? had.strategies() : Map.of(Name.ROOT, strategy)));
    return new ComparedStrategy(
        strategy,
        busiest.eviction(),
        busiest.options(),
        Optional.empty(),
        forwarding,
        Map.of(),
        Map.copyOf(own),
        isLogged && factor == 1);
  }
}
