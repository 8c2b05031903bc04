package cairn.forwarder.bench;

import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.link.Frame;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.domain.DomainSettings;
import cairn.forwarder.domain.linkstate.ConvergedState;
import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.network.NetworkFile;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.input.YamlNode;
import com.google.common.base.Suppliers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The routers and links of a network file as a domain, with a producer at each origin. */
public final class TestDomain extends TestNetwork {
  /** Sees each frame on a link, and says whether it arrives. */
  public interface Tap {
    boolean passes(int from, int to, Frame frame);
  }

  private static final Supplier<Catalogue> INSTALLED =
      Suppliers.memoize(() -> Catalogue.load(List.of()));

  private final Network network;
  private final List<Endpoint> producers = new ArrayList<>();
  private IntFunction<CacheSettings> caching;
  private ForwardingSpec forwarding = ForwardingSpec.BEST_ROUTE;
  private Tap tap = (from, to, frame) -> true;
  private Function<Interest, @Nullable Data> content =
      interest -> new DataBuilder(interest.name()).content(new byte[16]).build();

  /** Routers that store whatever passes, evict by LRU and forward by best route, until told. */
  public TestDomain(Network network) {
    this(network, Plugins.LRU, Plugins.STORE_ALL, 1);
  }

  public TestDomain(Network network, EvictionType eviction, StrategySpec strategy, long seed) {
    this(network, router -> CacheSettings.of(network.capacity(router), eviction, strategy), seed);
  }

  public TestDomain(Network network, IntFunction<CacheSettings> caching, long seed) {
    super(seed);
    this.network = network;
    this.caching = caching;
    for (Network.Link each : network.links()) {
      Link link = lay(network.name(each.a()), network.name(each.b()), each.delay());
      link.setDropFilter(
          (sender, frame) ->
              !tap.passes(network.indexOf(sender), network.indexOf(link.other(sender)), frame));
    }
    ConvergedState converged = ConvergedState.of(network);
    network.names().forEach(name -> start(name, network, DomainKey.PUBLIC, converged));
  }

  /** Routers r0, r1, ... in a line, 1 ms apart, with the origin of /o 10 ms beyond the last. */
  public static Network line(int... capacities) {
    NetworkBuilder builder = new NetworkBuilder();
    for (int i = 0; i < capacities.length; i++) {
      builder.router("r" + i, capacities[i]);
      if (i > 0) {
        builder.link("r" + (i - 1), "r" + i, Duration.ofMillis(1), 1);
      }
    }
    return builder
        .origin(Name.of("/o"), "r" + (capacities.length - 1), Duration.ofMillis(10))
        .build();
  }

  /** A connected network of routers r0, r1, ... with some cycles, and the origins /o0 and /o1. */
  public static Network random(RandomGenerator random, int size, IntUnaryOperator capacity) {
    NetworkBuilder builder = new NetworkBuilder();
    for (int i = 0; i < size; i++) {
      builder.router("r" + i, capacity.applyAsInt(i));
      int links = Math.min(i, 1 + random.nextInt(2));
      for (int earlier :
          links == 0 ? new int[0] : random.ints(0, i).distinct().limit(links).toArray()) {
        builder.link(
            "r" + earlier,
            "r" + i,
            Duration.ofMillis(1 + random.nextInt(5)),
            1 + random.nextInt(3));
      }
    }
    for (int i = 0; i < 2; i++) {
      builder.origin(Name.of("/o" + i), "r" + random.nextInt(size), Duration.ofMillis(20));
    }
    return builder.build();
  }

  /** The network that a network file with this text describes. */
  public static Network parse(String yaml) {
    return NetworkFile.read(YamlNode.parse(yaml, "network", Path.of("")));
  }

  /** Gives every router an installed caching strategy, written as in a config. */
  public TestDomain strategy(String yaml) {
    StrategySpec strategy = INSTALLED.get().strategy(yaml);
    return change(old -> old.withStrategy(Name.ROOT, strategy));
  }

  /** Gives every router an installed eviction policy, written as in a config. */
  public TestDomain eviction(String yaml) {
    EvictionType eviction = INSTALLED.get().eviction(yaml);
    return change(
        old -> new CacheSettings(old.capacity(), old.options(), eviction, old.strategies()));
  }

  /** Gives every router an installed forwarding strategy, written as in a config. */
  public TestDomain forwarding(String yaml) {
    return forwardBy(INSTALLED.get().forwarding(yaml));
  }

  TestDomain forwardBy(ForwardingSpec value) {
    forwarding = value;
    routers().forEach(router -> router.forwardingRules().choose(Name.ROOT, value));
    return this;
  }

  private TestDomain change(UnaryOperator<CacheSettings> change) {
    IntFunction<CacheSettings> before = caching;
    caching = router -> change.apply(before.apply(router));
    routers().forEach(router -> router.configure(change.apply(router.cache())));
    return this;
  }

  /** Has the producers answer each name with so many bytes of content. */
  public TestDomain sizes(ToIntFunction<String> bytes) {
    setContent(
        interest ->
            new DataBuilder(interest.name())
                .content(new byte[bytes.applyAsInt(interest.name().toString())])
                .build());
    return this;
  }

  /** Starts the router afresh, as after a crash. */
  public void start(String name) {
    start(name, network, DomainKey.PUBLIC);
  }

  /** Starts the router with a network file or key of its own. */
  public void start(String name, Network file, DomainKey key) {
    start(name, file, key, ConvergedState.NONE);
  }

  private void start(String name, Network file, DomainKey key, ConvergedState initial) {
    int self = network.indexOf(name);
    Router router = boot(name);
    Map<Integer, Face> neighbours = new HashMap<>();
    for (int link : network.linksAt(self)) {
      String other = network.name(network.links().get(link).other(self));
      neighbours.put(file.indexOf(other), link(name, other).plugInto(name, router));
    }
    router.configure(
        caching.apply(self),
        DomainSettings.simulated(file, file.indexOf(name), key, neighbours, initial));
    router.forwardingRules().choose(Name.ROOT, forwarding);
    for (Network.Origin origin : network.origins()) {
      if (origin.router() == self) {
        Endpoint producer =
            attach(name).serve(origin.delay().multipliedBy(2), interest -> content.apply(interest));
        router.rib().register(origin.prefix(), RibRoute.fixed(producer.face(), 0));
        producers.add(producer);
      }
    }
  }

  public void setTap(Tap value) {
    tap = value;
  }

  /** What the producers answer with; by default, a small Data of the Interest's name. */
  public void setContent(Function<Interest, @Nullable Data> value) {
    content = value;
  }

  public Network network() {
    return network;
  }

  /** The Interests that have reached a producer. */
  public int originFetches() {
    return producers.stream().mapToInt(producer -> producer.interests().size()).sum();
  }
}
