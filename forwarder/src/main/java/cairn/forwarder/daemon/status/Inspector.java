package cairn.forwarder.daemon.status;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.link.FaceCounters;
import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.core.store.disk.DiskTier;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.domain.DomainAgent;
import cairn.forwarder.domain.NeighbourStatus;
import cairn.forwarder.domain.service.CacheService;
import cairn.forwarder.domain.service.DomainCommand;
import cairn.forwarder.domain.service.Order;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import cairn.forwarder.router.Version;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.input.Words;
import com.google.common.collect.ImmutableMap;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Copies a router's state into {@link Reports}, on the router's thread, for any thread to read. */
public final class Inspector {
  /** The most rows that one listing may have. */
  public static final int MAX_ROWS = 100_000;

  private static final ImmutableMap<Long, String> ORIGINS =
      ImmutableMap.of(
          0L,
          "app",
          64L,
          "autoreg",
          65L,
          "client",
          66L,
          "autoconf",
          128L,
          "nlsr",
          129L,
          "prefixann",
          (long) RibRoute.ORIGIN_DOMAIN,
          "domain",
          (long) RibRoute.ORIGIN_STATIC,
          "static");

  private final Router router;

  public Inspector(Router router) {
    this.router = router;
  }

  public Reports.Status status() {
    ContentStore store = router.store();
    return new Reports.Status(
        Version.current(),
        router
            .member()
            .map(DomainAgent::settings)
            .map(in -> in.network().name(in.self()))
            .orElse(""),
        TimeUnit.NANOSECONDS.toSeconds(router.scheduler().now()),
        (int) peers().count(),
        router.rib().size(),
        router.member().map(DomainAgent::prefixCount).orElse(0),
        router.pit().size(),
        new Reports.Store(
            store.size(),
            store.fitted(store.capacity()),
            store.bytes(),
            store.maxBytes(),
            router.cache().eviction().toString(),
            store.disk().map(disk -> describe(disk, store)).orElse(null)),
        memory(),
        valuesOf(
            Stream.of(Counter.values()).filter(counter -> !counter.isDrop()),
            router.counters()::get),
        valuesOf(Stream.of(Counter.values()).filter(Counter::isDrop), router.counters()::get),
        valuesOf(Stream.of(Limit.values()), router.limits()::get),
        strategies(),
        neighbours());
  }

  private static <E extends Enum<E>> Map<String, Long> valuesOf(
      Stream<E> keys, Function<E, Long> value) {
    return keys.collect(ImmutableMap.toImmutableMap(Reports::keyOf, value));
  }

  private static Reports.Disk describe(DiskTier disk, ContentStore store) {
    return new Reports.Disk(
        disk.name(),
        Words.of(disk.state()),
        disk.count(),
        disk.fileBytes(),
        disk.limits().size(),
        disk.indexBytes(),
        store.sizeInMemory());
  }

  private static Reports.Memory memory() {
    Runtime runtime = Runtime.getRuntime();
    return new Reports.Memory(
        runtime.totalMemory() - runtime.freeMemory(),
        ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
            .mapToLong(BufferPoolMXBean::getMemoryUsed)
            .sum());
  }

  public List<Reports.Strategy> strategies() {
    return router.strategies().statuses().stream()
        .map(
            each ->
                new Reports.Strategy(
                    each.prefix().toString(),
                    each.spec().type().name(),
                    each.spec().toString(),
                    each.hits(),
                    each.misses(),
                    each.stores(),
                    each.evictions(),
                    each.errors(),
                    each.counters()))
        .toList();
  }

  public List<Reports.Neighbour> neighbours() {
    return Stream.concat(
            router.member().stream()
                .flatMap(member -> member.neighbours().stream())
                .map(each -> neighbour(each.face(), each)),
            peers()
                .filter(face -> face.isNeighbour() && face.router() == Network.NONE)
                .map(face -> neighbour(face, null)))
        .toList();
  }

  /** {@code known} is null for a neighbour outside a domain, of which only the face is known. */
  private static Reports.Neighbour neighbour(Face face, @Nullable NeighbourStatus known) {
    FaceCounters sent = face.counters();
    return new Reports.Neighbour(
        known == null ? "" : known.name(),
        face.id(),
        face.spec().remoteUri(),
        known == null ? "unknown" : Words.of(known.status()),
        known == null ? "" : known.problem(),
        known == null ? "" : known.strategy(),
        known != null && known.runsAnotherStrategy(),
        known == null ? null : millisOf(known.delay()),
        sent.contentInterests,
        sent.contentData,
        sent.contentDataBytes,
        sent.controlBytes,
        sent.contentInterestBytes,
        sent.outBytes,
        sent.outFrames,
        sent.retransmissions,
        sent.losses,
        sent.queueDrops);
  }

  /** Lists the routers that serve each of the domain's prefixes, by prefix and nearest first. */
  public Stream<Reports.Prefix> prefixesUnder(Name prefix) {
    return router.member().stream()
        .flatMap(member -> member.prefixesUnder(prefix))
        .map(
            row ->
                new Reports.Prefix(
                    row.prefix().toString(),
                    row.router(),
                    Words.of(row.state()),
                    row.cost(),
                    millisOf(row.delay()),
                    row.isPinned()));
  }

  private static double millisOf(Duration time) {
    return TimeUnit.NANOSECONDS.toMicros(time.toNanos()) / 1000.0;
  }

  /** Lists all faces except the router's internal ones. */
  public List<Reports.Face> faces() {
    return peers().map(Inspector::describe).toList();
  }

  private Stream<Face> peers() {
    return router.faces().all().stream().filter(face -> face.id() >= FaceTable.FIRST_ORDINARY_ID);
  }

  private static Reports.Face describe(Face face) {
    FaceCounters counts = face.counters();
    return new Reports.Face(
        face.id(),
        face.spec().remoteUri(),
        face.spec().localUri(),
        face.isLocal() ? "local" : "non-local",
        Words.of(face.persistency()),
        face.isUp(),
        face.isNeighbour(),
        face.link().mtu() == FaceSpec.UNLIMITED ? 0 : face.link().mtu(),
        counts.inInterests,
        counts.inData,
        counts.inNacks,
        counts.inBytes,
        counts.inInvalid,
        counts.outInterests,
        counts.outData,
        counts.outNacks,
        counts.outBytes,
        face.link().hasReliability(),
        counts.retransmissions,
        counts.losses,
        counts.queueDrops,
        counts.congestionMarks);
  }

  /** Lists the routes lazily, so the stream must be consumed on the router's thread. */
  public Stream<Reports.Route> routesUnder(Name prefix) {
    return router
        .rib()
        .prefixesUnder(prefix)
        .flatMap(each -> router.rib().routes(each).stream().map(route -> describe(each, route)));
  }

  private Reports.Route describe(Name prefix, RibRoute route) {
    long left =
        TimeUnit.NANOSECONDS.toMillis(Math.max(0, route.expiresAt() - router.scheduler().now()));
    return new Reports.Route(
        prefix.toString(),
        route.face().id(),
        route.face().spec().remoteUri(),
        route.cost(),
        Objects.requireNonNullElse(ORIGINS.get(route.origin()), Long.toString(route.origin())),
        (route.flags() & RibRoute.CHILD_INHERIT) != 0,
        (route.flags() & RibRoute.CAPTURE) != 0,
        route.expiresAt() == RibRoute.NEVER ? null : left);
  }

  /** Sorts and describes entries that were read from the store. Any thread may call it. */
  public static List<Reports.Entry> describe(List<ContentStore.StoredEntry> stored) {
    return stored.stream()
        .sorted(Comparator.comparing(ContentStore.StoredEntry::name))
        .map(
            entry ->
                new Reports.Entry(
                    entry.name().toString(), entry.size(), entry.fresh(), entry.kept()))
        .toList();
  }

  /** Lists the placement marks. The stream must be consumed on the router's thread. */
  public Stream<Reports.PlacementMark> marksUnder(Name prefix, int limit) {
    return router.strategies().notes(prefix, limit).entrySet().stream()
        .map(
            note ->
                new Reports.PlacementMark(
                    note.getKey().toString(),
                    note.getValue(),
                    router.store().holdsUnder(note.getKey())));
  }

  /** The domain's network, with the origins that it has now. */
  public Optional<Network> network() {
    return router
        .member()
        .map(member -> member.settings().network().withOrigins(member.origins().origins()));
  }

  /** Asks every router of the domain for its counters. Read the answers on the router's thread. */
  public DomainCommand survey() {
    CacheService service = router.service();
    return service.start(Order.Kind.SURVEY, Name.ROOT, service.routers(), 0, () -> false);
  }

  /** The most requested names. Counting them starts with the first call. */
  public List<Reports.Popular> popular(int limit) {
    router.strategies().popularNames().enable();
    return router.strategies().popularNames().top(limit).stream()
        .map(count -> new Reports.Popular(count.name().toString(), count.requests()))
        .toList();
  }
}
