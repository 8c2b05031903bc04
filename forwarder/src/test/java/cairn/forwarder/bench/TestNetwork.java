package cairn.forwarder.bench;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.VirtualScheduler;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * Real routers under one virtual clock, joined by links and routes that the test chooses. {@link
 * TestDomain} makes them a domain.
 */
public class TestNetwork {
  private static final int DEFAULT_CAPACITY = 100;

  private final VirtualScheduler clock = new VirtualScheduler();
  private final Map<String, Router> routers = new LinkedHashMap<>();
  private final Map<Set<String>, Link> links = new HashMap<>();
  private final SplittableRandom seeds;

  public TestNetwork() {
    this(1);
  }

  public TestNetwork(long seed) {
    seeds = new SplittableRandom(seed);
  }

  /** Starts a router that is in no domain and stores whatever passes. */
  @CanIgnoreReturnValue
  public Router add(String name) {
    Router router = boot(name);
    router.configure(CacheSettings.of(DEFAULT_CAPACITY, Plugins.LRU, Plugins.STORE_ALL));
    return router;
  }

  /** A router that is not configured yet, in place of any of that name. */
  final Router boot(String name) {
    if (routers.containsKey(name)) {
      kill(name);
    }
    routers.put(name, new Router(clock, seeds.nextLong(), Router.Memory.HEAP));
    return router(name);
  }

  /** Joins two routers by a link with this delay each way. */
  @CanIgnoreReturnValue
  public Link join(String a, String b, Duration delay) {
    Link link = lay(a, b, delay);
    link.plugInto(a, router(a));
    link.plugInto(b, router(b));
    return link;
  }

  final Link lay(String a, String b, Duration delay) {
    links.put(Set.of(a, b), new Link(clock, a, b, delay));
    return link(a, b);
  }

  public Link link(String a, String b) {
    return links.get(Set.of(a, b));
  }

  /** The face on which {@code router} hears its neighbour. */
  public Face face(String router, String neighbour) {
    return link(router, neighbour).faceAt(router);
  }

  /** Gives {@code router} a static route towards its neighbour. */
  public void route(String router, String prefix, String neighbour, long cost) {
    router(router).rib().register(Name.of(prefix), RibRoute.fixed(face(router, neighbour), cost));
  }

  public void kill(String name) {
    router(name).close();
  }

  public void setLinkUp(String a, String b, boolean up) {
    link(a, b).setUp(up);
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

  public Router router(String name) {
    return routers.get(name);
  }

  public List<Router> routers() {
    return List.copyOf(routers.values());
  }

  /** The routers whose stores hold the name. */
  public List<String> holders(String name) {
    return routers.keySet().stream()
        .filter(router -> router(router).store().contains(Name.of(name)))
        .toList();
  }

  /** One of the caching strategies' own counters, summed over the routers. */
  public long counted(String counter) {
    return routers().stream()
        .flatMap(router -> router.strategies().statuses().stream())
        .mapToLong(status -> status.counters().getOrDefault(counter, 0L))
        .sum();
  }

  /** A counter, summed over the routers. */
  public long total(Counter counter) {
    return routers().stream().mapToLong(router -> router.counters().get(counter)).sum();
  }
}
