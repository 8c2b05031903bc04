package cairn.forwarder.daemon.management;

import static java.util.Objects.requireNonNullElse;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.input.Words;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code rib} and {@code fib} modules. */
final class RouteCommands {
  private static final int ENTRY = 128;
  private static final int RECORD = 129;
  static final int COST_ANNOUNCED = 2048;

  /** A route with a longer lifetime never expires, because its time could overflow the clock. */
  private static final long MAX_LIFETIME_MILLIS = TimeUnit.DAYS.toMillis(36_500);

  private final Router router;
  private final LearntRoutes learnt;

  RouteCommands(Router router, LearntRoutes learnt) {
    this.learnt = learnt;
    this.router = router;
  }

  void addTo(Dispatcher dispatcher) {
    Dispatcher.Format named = Dispatcher.Format.needs(ControlField.NAME);
    dispatcher.command(
        "rib/register",
        named.allows(
            ControlField.FACE_ID,
            ControlField.ORIGIN,
            ControlField.COST,
            ControlField.FLAGS,
            ControlField.EXPIRATION_PERIOD),
        call -> register(call, call.parameters()));
    dispatcher.command(
        "rib/unregister",
        named.allows(ControlField.FACE_ID, ControlField.ORIGIN),
        this::unregister);
    dispatcher.command("rib/announce", Dispatcher.Format.ENCLOSED_DATA, this::announce);
    dispatcher.streamedDataset("rib/list", this::listRib);
    dispatcher.command(
        "fib/add-nexthop", named.allows(ControlField.FACE_ID, ControlField.COST), this::addNextHop);
    dispatcher.command(
        "fib/remove-nexthop", named.allows(ControlField.FACE_ID), this::removeNextHop);
    dispatcher.streamedDataset("fib/list", this::listFib);
  }

  private ControlParameters register(AuthorizedCommand call, ControlParameters asked) {
    Name prefix = asked.name(ControlField.NAME);
    Face face = openFaceFor(call, prefix);
    long lifetime = asked.number(ControlField.EXPIRATION_PERIOD, Long.MAX_VALUE);
    RibRoute route =
        new RibRoute(
            face,
            asked.number(ControlField.ORIGIN, RibRoute.ORIGIN_APP),
            asked.number(ControlField.COST, 0),
            asked.number(ControlField.FLAGS, RibRoute.CHILD_INHERIT),
            lifetime > MAX_LIFETIME_MILLIS
                ? RibRoute.NEVER
                : router.scheduler().now() + TimeUnit.MILLISECONDS.toNanos(lifetime));
    if (!router.rib().register(prefix, route)) {
      Limit reached = requireNonNullElse(router.rib().limitReachedBy(prefix, face), Limit.ROUTES);
      throw new Refusal(ControlResponse.OVERLOADED, "the RIB is at limits." + Words.of(reached));
    }
    return asked
        .with(ControlField.FACE_ID, face.id())
        .with(ControlField.ORIGIN, route.origin())
        .with(ControlField.COST, route.cost())
        .with(ControlField.FLAGS, route.flags());
  }

  private ControlParameters announce(AuthorizedCommand call) {
    Data signed = Announcement.dataIn(call.interest());
    Announcement offer = Announcement.of(signed, router.scheduler().wallMillis());
    learnt.remember(offer.prefix(), signed);
    return register(
        call,
        new ControlParameters()
            .with(ControlField.NAME, offer.prefix())
            .with(ControlField.ORIGIN, RibRoute.ORIGIN_PREFIX_ANNOUNCEMENT)
            .with(ControlField.COST, COST_ANNOUNCED)
            .with(ControlField.EXPIRATION_PERIOD, offer.lifetimeMillis()));
  }

  private ControlParameters unregister(AuthorizedCommand call) {
    Face face = faceFor(call, call.prefix());
    long origin = call.parameters().number(ControlField.ORIGIN, RibRoute.ORIGIN_APP);
    if (face != null) {
      router.rib().unregister(call.prefix(), face, origin);
    }
    return call.parameters()
        .with(ControlField.FACE_ID, call.faceId())
        .with(ControlField.ORIGIN, origin);
  }

  private ControlParameters addNextHop(AuthorizedCommand call) {
    Face face = openFaceFor(call, call.prefix());
    if (router.fib().size() >= router.limits().get(Limit.ROUTES)
        && router.fib().get(call.prefix()).isEmpty()) {
      router.counters().count(Counter.ROUTES_FULL);
      throw new Refusal(ControlResponse.OVERLOADED, "the FIB is at limits.routes");
    }
    long cost = call.parameters().number(ControlField.COST, 0);
    router.fib().add(call.prefix(), face, cost);
    return call.parameters().with(ControlField.FACE_ID, face.id()).with(ControlField.COST, cost);
  }

  private ControlParameters removeNextHop(AuthorizedCommand call) {
    Face face = faceFor(call, call.prefix());
    if (face != null) {
      router.fib().remove(call.prefix(), face);
    }
    return call.parameters().with(ControlField.FACE_ID, call.faceId());
  }

  private Face openFaceFor(AuthorizedCommand call, Name prefix) {
    Refusal.ifTooLong(prefix);
    Face face = faceFor(call, prefix);
    if (face == null) {
      throw new Refusal(ControlResponse.NO_SUCH_FACE, "there is no such face");
    }
    return face;
  }

  /**
   * Returns the face that a route is for. A confined command may name only its own face, and no
   * prefix under which it would receive management's Interests.
   */
  private @Nullable Face faceFor(AuthorizedCommand call, Name prefix) {
    Refusal.unless(
        call.faceId() != FaceTable.MANAGEMENT_ID,
        ControlResponse.FORBIDDEN,
        "that face is the router's");
    if (call.isConfined()) {
      Refusal.unless(
          call.faceId() == call.from().id(),
          ControlResponse.FORBIDDEN,
          "under /localhop, a sender may change only the routes of its own face");
      Refusal.unless(
          Scopes.isContent(prefix), ControlResponse.FORBIDDEN, "that prefix is reserved");
    }
    return router.faces().get(call.faceId());
  }

  private Stream<byte[]> listRib() {
    return listOf(
        router.rib().prefixesUnder(Name.ROOT),
        router.rib()::routes,
        route -> {
          TlvWriter out =
              new TlvWriter()
                  .number(ControlField.FACE_ID.type(), route.face().id())
                  .number(ControlField.ORIGIN.type(), route.origin())
                  .number(ControlField.COST.type(), route.cost())
                  .number(ControlField.FLAGS.type(), route.flags());
          long left = Math.max(0, route.expiresAt() - router.scheduler().now());
          return route.expiresAt() == RibRoute.NEVER
              ? out
              : out.number(
                  ControlField.EXPIRATION_PERIOD.type(), TimeUnit.NANOSECONDS.toMillis(left));
        });
  }

  private Stream<byte[]> listFib() {
    return listOf(
        router.fib().prefixes(),
        router.fib()::get,
        hop ->
            new TlvWriter()
                .number(ControlField.FACE_ID.type(), hop.face().id())
                .number(ControlField.COST.type(), hop.cost()));
  }

  private static <T> Stream<byte[]> listOf(
      Stream<Name> prefixes, Function<Name, List<T>> table, Function<T, TlvWriter> encoder) {
    return prefixes.map(
        prefix -> {
          List<T> records = table.apply(prefix);
          TlvWriter entry = new TlvWriter().name(prefix);
          records.forEach(each -> entry.element(RECORD, encoder.apply(each)));
          return records.isEmpty() ? new byte[0] : entry.wrap(ENTRY);
        });
  }
}
