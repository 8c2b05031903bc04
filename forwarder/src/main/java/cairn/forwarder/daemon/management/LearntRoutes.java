package cairn.forwarder.daemon.management;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.pipeline.AnnouncedRoutes;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.daemon.management.security.AccessPolicy;
import cairn.forwarder.daemon.trust.CertificateFetcher;
import cairn.forwarder.daemon.trust.SignedPacket;
import cairn.forwarder.daemon.trust.Validator;
import cairn.forwarder.daemon.trust.Verdict;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Adds the routes that the {@code self-learning} strategy finds in prefix announcements. An
 * announcement is validated in the same way as one in another host's {@code rib/announce}.
 */
final class LearntRoutes implements AnnouncedRoutes {
  private static final int MAX_WAITING = 64;
  private static final int MAX_REMEMBERED_BYTES = 4 << 20;
  private static final long MAX_OFFERED_NANOS = TimeUnit.HOURS.toNanos(1);

  private final Router router;
  private final Supplier<AccessPolicy> access;
  private final Validator validator;

  /**
   * The original announcements by prefix, which are passed on so that the next router can validate
   * them.
   */
  private final Cache<Name, byte[]> signed =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumWeight(MAX_REMEMBERED_BYTES)
          .weigher((Name prefix, byte[] data) -> 256 + prefix.byteSize() + data.length)
          .build();

  LearntRoutes(Router router, Supplier<AccessPolicy> access, CertificateFetcher fetcher) {
    this.router = router;
    this.access = access;
    this.validator = new Validator(router.scheduler(), fetcher, MAX_WAITING);
  }

  void remember(Name prefix, Data announcement) {
    signed.put(prefix, announcement.toBytes());
  }

  @Override
  public void learn(byte[] announcement, Name dataName, Face from, Duration maxLifetime) {
    try {
      Data data = Data.decode(announcement);
      Announcement offer = Announcement.of(data, router.scheduler().wallMillis());
      Name prefix = offer.prefix();
      long millis = Math.min(offer.lifetimeMillis(), maxLifetime.toMillis());
      if (millis <= 0
          || !prefix.isPrefixOf(dataName)
          || prefix.size() > Refusal.MAX_PREFIX_COMPONENTS) {
        refuse(prefix, from, "it has expired, or its prefix does not match its Data");
        return;
      }
      RibRoute route =
          new RibRoute(
              from,
              RibRoute.ORIGIN_PREFIX_ANNOUNCEMENT,
              RouteCommands.COST_ANNOUNCED,
              RibRoute.CHILD_INHERIT,
              router.scheduler().now() + TimeUnit.MILLISECONDS.toNanos(millis));
      validator.validate(
          access.get().announcements().orElse(access.get().remoteRegistration()),
          SignedPacket.of(data),
          from.id(),
          verdict -> {
            if (!(verdict instanceof Verdict.Valid)) {
              refuse(prefix, from, "management.announcements does not trust it");
            } else if (router.rib().register(prefix, route)) {
              remember(prefix, data);
            }
          });
    } catch (MalformedPacketException e) {
      refuse(dataName, from, String.valueOf(e.getMessage()));
    }
  }

  private void refuse(Name name, Face from, String reason) {
    router
        .counters()
        .warn(
            Counter.COMMANDS_REFUSED,
            () -> "refused the announcement for " + name + " from " + from + ": " + reason);
  }

  @Override
  public void forget(Name name, Face face) {
    for (int length = name.size(); length >= 0; length--) {
      Name prefix = name.prefix(length);
      if (router.rib().routes(prefix).stream()
          .anyMatch(route -> isAnnounced(route) && route.face().equals(face))) {
        router.rib().unregister(prefix, face, RibRoute.ORIGIN_PREFIX_ANNOUNCEMENT);
        return;
      }
    }
  }

  @Override
  public byte @Nullable [] announcementFor(Name name) {
    int length = router.fib().matchLength(name);
    Name prefix = name.prefix(Math.max(0, length));
    List<RibRoute> routes = router.rib().routes(prefix);
    if (routes.isEmpty()) {
      return null;
    }
    byte[] original = signed.getIfPresent(prefix);
    if (original != null && routes.stream().anyMatch(LearntRoutes::isAnnounced)) {
      return original;
    }
    long lastsUntil = routes.stream().mapToLong(RibRoute::expiresAt).max().orElseThrow();
    long nanos = Math.max(0, Math.min(lastsUntil - router.scheduler().now(), MAX_OFFERED_NANOS));
    return new Announcement(prefix, TimeUnit.NANOSECONDS.toMillis(nanos))
        .encode(router.scheduler().wallMillis());
  }

  private static boolean isAnnounced(RibRoute route) {
    return route.origin() == RibRoute.ORIGIN_PREFIX_ANNOUNCEMENT;
  }
}
