package cairn.forwarder.bench;

import cairn.forwarder.accounting.Counter;
import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.domain.DomainKey;
import cairn.forwarder.domain.DomainSettings;
import cairn.forwarder.face.Face;
import cairn.forwarder.face.FaceSpec;
import cairn.forwarder.face.Frame;
import cairn.forwarder.face.Persistency;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.plugins.StrategySpec;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.Router;
import cairn.forwarder.table.RibRoute;
import cairn.forwarder.time.VirtualScheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Real routers joined by in-memory links in virtual time, with a producer at each origin. */
public final class TestDomain {
  /** Sees each frame on a link, and says whether it arrives. */
  public interface Tap {
    boolean passes(int from, int to, Frame frame);
  }

  private final VirtualScheduler clock = new VirtualScheduler();
  private final Network network;
  private final IntFunction<CacheSettings> caching;
  private final Router[] routers;
  private final List<Map<Integer, Face>> faces = new ArrayList<>();
  private final List<Endpoint> producers = new ArrayList<>();
  private final BitSet downLinks = new BitSet();
  private final SplittableRandom seeds;
  private Tap tap = (from, to, frame) -> true;
  private Function<Interest, @Nullable Data> content =
      interest -> new DataBuilder(interest.name()).content(new byte[16]).build();

  public TestDomain(Network network, EvictionType eviction, StrategySpec strategy, long seed) {
    this(network, router -> CacheSettings.of(network.capacity(router), eviction, strategy), seed);
  }

  public TestDomain(Network network, IntFunction<CacheSettings> caching, long seed) {
    this.network = network;
    this.caching = caching;
    this.routers = new Router[network.size()];
    this.seeds = new SplittableRandom(seed);
    network.names().forEach(name -> faces.add(new HashMap<>()));
    network.names().forEach(this::start);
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

  /** Starts the router afresh, as after a crash. */
  public void start(String name) {
    start(name, network, DomainKey.PUBLIC);
  }

  /** Starts the router with a network file or key of its own. */
  public void start(String name, Network file, DomainKey key) {
    int self = network.indexOf(name);
    if (routers[self] != null) {
      kill(name);
    }
    Router router = new Router(clock, seeds.nextLong(), Router.Memory.HEAP);
    routers[self] = router;
    Map<Integer, Face> neighbours = new HashMap<>();
    for (int link : network.linksAt(self)) {
      int other = network.links().get(link).other(self);
      Face face =
          router
              .faces()
              .add(
                  FaceSpec.datagram("test://" + network.name(other), "test://" + name),
                  Persistency.PERMANENT,
                  frame -> carry(link, self, other, frame));
      faces.get(self).put(other, face);
      neighbours.put(file.indexOf(network.name(other)), face);
    }
    router.configure(
        caching.apply(self),
        new DomainSettings(
            file, file.indexOf(name), key, DomainSettings.DEFAULT_DEAD_INTERVAL, neighbours));
    for (Network.Origin origin : network.origins()) {
      if (origin.router() == self) {
        Endpoint producer =
            attach(name).serve(origin.delay().multipliedBy(2), interest -> content.apply(interest));
        router.rib().register(origin.prefix(), RibRoute.fixed(producer.face(), 0));
        producers.add(producer);
      }
    }
  }

  private void carry(int link, int from, int to, Frame frame) {
    if (!downLinks.get(link) && tap.passes(from, to, frame)) {
      byte[] bytes = frame.toBytes();
      clock.schedule(
          network.links().get(link).delay().toNanos(),
          () -> faces.get(to).get(from).receive(bytes));
    }
  }

  public void kill(String name) {
    router(name).close();
  }

  public void setLinkUp(String a, String b, boolean up) {
    for (int link : network.linksAt(network.indexOf(a))) {
      if (network.links().get(link).other(network.indexOf(a)) == network.indexOf(b)) {
        downLinks.set(link, !up);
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

  /** A new application on the router. */
  public Endpoint attach(String name) {
    return new Endpoint(clock, router(name), FaceSpec.local("test://app"));
  }

  /** A new peer of the router on another host, which is not a neighbour. */
  public Endpoint attachRemote(String name) {
    return new Endpoint(clock, router(name), FaceSpec.datagram("test://remote", "test://" + name));
  }

  /** Asks for a name at the router and lets 200 ms pass. Returns whether its Data came. */
  public boolean fetch(String router, String name) {
    Endpoint consumer = attach(router).ask(name);
    advance(Duration.ofMillis(200));
    consumer.face().close();
    return consumer.data().equals(List.of(name));
  }

  public void advance(Duration duration) {
    clock.advance(duration);
  }

  public VirtualScheduler clock() {
    return clock;
  }

  public Network network() {
    return network;
  }

  public Router router(String name) {
    return routers[network.indexOf(name)];
  }

  public List<Router> routers() {
    return List.of(routers);
  }

  /** The face on which {@code router} hears its neighbour. */
  public Face face(String router, String neighbour) {
    return faces.get(network.indexOf(router)).get(network.indexOf(neighbour));
  }

  /** The routers whose stores hold the name. */
  public List<String> holders(String name) {
    return network.names().stream()
        .filter(router -> router(router).store().contains(Name.of(name)))
        .toList();
  }

  /** The Interests that have reached a producer. */
  public int originFetches() {
    return producers.stream().mapToInt(producer -> producer.interests().size()).sum();
  }

  /** A counter, summed over the routers. */
  public long total(Counter counter) {
    return routers().stream().mapToLong(router -> router.counters().get(counter)).sum();
  }
}
