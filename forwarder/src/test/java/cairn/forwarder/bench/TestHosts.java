package cairn.forwarder.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.domain.DomainAgent;
import cairn.forwarder.domain.DomainSettings;
import cairn.forwarder.domain.linkstate.ConvergedState;
import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.VirtualScheduler;
import com.google.common.base.Splitter;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Routers as they run on hosts, in virtual time: each has its own network file, which it can
 * reload, and applications come and go. Every link takes 2 ms, whatever the files say.
 */
public final class TestHosts {
  public static final String NO_ROUTE = "Nack 150";
  public static final Duration LINK_DELAY = Duration.ofMillis(2);

  private final VirtualScheduler clock = new VirtualScheduler();
  private final Map<String, Router> routers = new TreeMap<>();
  private final Map<String, Map<String, Face>> faces = new HashMap<>();
  private final Map<String, List<DomainKey>> keys = new HashMap<>();
  private final Map<String, List<Name>> announced = new HashMap<>();
  private final Set<List<String>> cut = new HashSet<>();
  private final SplittableRandom random = new SplittableRandom(1);
  private final EvictionType eviction;
  private final StrategySpec strategy;
  private double loss;
  private int namesUsed;

  /** Starts every router of the file, and lets them meet. */
  public TestHosts(Network file, EvictionType eviction, StrategySpec strategy) {
    this.eviction = eviction;
    this.strategy = strategy;
    file.names().forEach(name -> start(name, file));
    advance(Duration.ofMillis(200));
  }

  /**
   * A file with no delays and no origins.
   *
   * @param routers their names in order, such as "a b c"
   * @param links such as "a-b b-c:5", where 5 is a weight
   */
  public static NetworkBuilder file(String routers, String links) {
    NetworkBuilder builder = new NetworkBuilder();
    Splitter.on(' ').split(routers).forEach(name -> builder.router(name, 1000));
    for (String link : Splitter.on(' ').omitEmptyStrings().split(links)) {
      List<String> parts = Splitter.onPattern("[-:]").splitToList(link);
      builder.link(
          parts.get(0),
          parts.get(1),
          Duration.ZERO,
          parts.size() > 2 ? Double.parseDouble(parts.get(2)) : 1);
    }
    return builder;
  }

  /** Starts the router afresh, as after a crash. */
  public void start(String name, Network file) {
    kill(name);
    routers.put(name, new Router(clock, random.nextLong(), Router.Memory.HEAP));
    faces.put(name, new HashMap<>());
    reload(name, file);
  }

  public void reload(String name, Network file) {
    int self = file.indexOf(name);
    Map<String, Face> own = faces.get(name);
    Map<Integer, Face> neighbours = new HashMap<>();
    for (int other : file.neighbours(self)) {
      neighbours.put(other, own.computeIfAbsent(file.name(other), to -> connect(name, to)));
    }
    router(name)
        .configure(
            CacheSettings.of(file.capacity(self), eviction, strategy),
            new DomainSettings(
                file,
                self,
                keys.getOrDefault(name, List.of(DomainKey.PUBLIC)),
                DomainSettings.DEFAULT_DEAD_INTERVAL,
                neighbours,
                announced.getOrDefault(name, DomainSettings.EVERY_PREFIX),
                true,
                ConvergedState.NONE));
    own.values().stream().filter(face -> !face.isNeighbour()).forEach(Face::close);
    own.values().removeIf(Face::isClosed);
  }

  /** Takes effect when the router next starts or reloads. */
  public void setKey(String name, DomainKey... accepted) {
    keys.put(name, List.of(accepted));
  }

  /** Reloads the router with this value of {@code announce}. */
  public void announce(String name, String... prefixes) {
    announced.put(name, Stream.of(prefixes).map(Name::of).toList());
    reload(name, member(name).settings().network());
  }

  /** Ends the router without a word to its neighbours. */
  public void kill(String name) {
    faces.getOrDefault(name, Map.of()).values().forEach(Face::close);
    stop(name);
  }

  public void stop(String name) {
    Router router = routers.remove(name);
    if (router != null) {
      router.member().ifPresent(DomainAgent::sayGoodbye);
      router.close();
      faces.remove(name);
    }
  }

  public void setLinkUp(String a, String b, boolean up) {
    setWayUp(a, b, up);
    setWayUp(b, a, up);
  }

  /** One direction of a link. */
  public void setWayUp(String from, String to, boolean up) {
    if (up) {
      cut.remove(List.of(from, to));
    } else {
      cut.add(List.of(from, to));
    }
  }

  /** The share of frames that every link loses. */
  public void setLoss(double share) {
    loss = share;
  }

  private Face connect(String from, String to) {
    return router(from)
        .faces()
        .add(
            FaceSpec.datagram("test://" + to, "test://" + from),
            Persistency.PERMANENT,
            frame -> {
              byte[] bytes = frame.toBytes();
              if (!cut.contains(List.of(from, to)) && random.nextDouble() >= loss) {
                clock.schedule(LINK_DELAY.toNanos(), () -> deliver(from, to, bytes));
              }
            });
  }

  /** Hands a router a frame from a neighbour's address, whoever wrote it. */
  public void deliver(String from, String to, byte[] bytes) {
    Face face = faces.getOrDefault(to, Map.of()).get(from);
    if (face != null) {
      face.receive(bytes);
    }
  }

  public Endpoint attach(String router) {
    return new Endpoint(clock, router(router), FaceSpec.local("test://app"));
  }

  /** An application that registers the prefixes, and after 10 ms answers with its router's name. */
  public Endpoint serve(String router, String... prefixes) {
    return serve(attach(router), router, router, 0, prefixes);
  }

  /** A forwarder beyond the domain that the router has a route to; it answers "beyond ROUTER". */
  public Endpoint routeOut(String router, String prefix, long cost) {
    Endpoint outside =
        new Endpoint(
            clock, router(router), FaceSpec.datagram("test://outside", "test://" + router));
    return serve(outside, router, "beyond " + router, cost, prefix);
  }

  private Endpoint serve(
      Endpoint producer, String router, String label, long cost, String... prefixes) {
    for (String prefix : prefixes) {
      router(router)
          .rib()
          .register(
              Name.of(prefix),
              new RibRoute(producer.face(), RibRoute.ORIGIN_APP, cost, 0, RibRoute.NEVER));
    }
    return producer.serve(
        Duration.ofMillis(10),
        interest -> new DataBuilder(interest.name()).content(label.getBytes(UTF_8)).build());
  }

  /** Names that nobody has asked for yet. */
  public List<String> unused(String prefix, int count) {
    return Stream.generate(() -> prefix + "/" + namesUsed++).limit(count).toList();
  }

  /** Asks for each name once, and lets 100 ms pass. Returns who answered each, or the Nack. */
  public List<String> ask(String router, List<String> names) {
    Endpoint consumer = attach(router);
    names.forEach(consumer::ask);
    advance(Duration.ofMillis(100));
    consumer.face().close();
    Map<String, String> answers = new HashMap<>();
    for (Endpoint.Received reply : consumer.received()) {
      answers.put(
          reply.packet().name().toString(),
          reply.packet() instanceof Data data
              ? new String(data.content(), UTF_8)
              : "Nack " + reply.headers().nackReason);
    }
    return names.stream().map(name -> answers.getOrDefault(name, "unanswered")).toList();
  }

  /** For each running router by name, who answers 12 new names there; several are joined by "+". */
  public List<String> answersTo(String prefix) {
    return running().stream()
        .map(router -> String.join("+", new TreeSet<>(ask(router, unused(prefix, 12)))))
        .toList();
  }

  /** Whether some running router's store has the name. */
  public boolean isStored(String name) {
    Interest interest = new InterestBuilder(Name.of(name)).build();
    return routers.values().stream().anyMatch(router -> router.store().find(interest) != null);
  }

  public void advance(Duration duration) {
    clock.advance(duration);
  }

  public VirtualScheduler clock() {
    return clock;
  }

  public List<String> running() {
    return List.copyOf(routers.keySet());
  }

  public Router router(String name) {
    return routers.get(name);
  }

  public DomainAgent member(String name) {
    return router(name).member().orElseThrow();
  }

  /** A counter, summed over the running routers. */
  public long total(Counter counter) {
    return routers.values().stream().mapToLong(router -> router.counters().get(counter)).sum();
  }

  /** The bytes of control traffic that the running routers have sent. */
  public long controlBytes() {
    return faces.values().stream()
        .flatMap(own -> own.values().stream())
        .mapToLong(face -> face.counters().controlBytes)
        .sum();
  }
}
