package cairn.strategies.adaptive;

import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Route;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.strategies.demand.StoreCapacity;
import cairn.strategies.marking.MarkTable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Requests the segments that a consumer's download is almost sure to need. It learns from earlier
 * downloads how far one usually goes, because Data need not say where an object ends and consumers
 * may give up early.
 */
final class Prefetcher {
  /** A segment is prefetched if this share of the downloads that came this far went on to it. */
  private static final double CERTAINTY = 0.9;

  private static final int MAX_DEPTH = 64;
  private static final int MAX_DOWNLOADS = 1024;
  private static final int SEGMENTS_LEARNED = 256;
  private static final int DOWNLOADS_REMEMBERED = 1024;

  /** The store's unplanned room divided by this is what waiting prefetched packets may take. */
  private static final int ROOM_DIVISOR = 4;

  /**
   * The depth grows by one segment with each timely Data, and shrinks to this share after a late
   * one.
   */
  private static final double KEPT_WHEN_LATE = 0.8;

  /**
   * A fetch that takes more than this many round trips to the origin is taken as a sign of
   * congestion, and the router then prefetches fewer segments.
   */
  private static final double LATE_ROUND_TRIPS = 2.5;

  /**
   * A consumer's progress through one object: the last segment that it requested, and the last that
   * was prefetched for it.
   */
  static final class Download {
    long startedAt;
    long asked;
    long prefetched;
  }

  private final StrategyContext context;
  private final Domain domain;
  private final MarkTable planned;
  private final Function<Name, Route> routes;

  /** The downloads under way, keyed by the name without its segment number, oldest first. */
  private final Map<Name, Download> downloads = new LinkedHashMap<>();

  // How many downloads reached each segment number. Objects whose last segment is unknown are
  // counted in the first array, and the others in the second.
  private final int[] reachedWithUnknownEnd = new int[SEGMENTS_LEARNED];
  private final int[] reachedWithKnownEnd = new int[SEGMENTS_LEARNED];

  private double allowedDepth = MAX_DEPTH;

  Prefetcher(
      StrategyContext context, Domain domain, MarkTable planned, Function<Name, Route> routes) {
    this.planned = planned;
    this.context = context;
    this.domain = domain;
    this.routes = routes;
  }

  /**
   * Notes a consumer's request. Returns the download that it starts or continues in order, if any.
   */
  @Nullable Download follow(Name name) {
    long segment = name.segment();
    if (segment < 0) {
      return null;
    }
    Name version = name.withoutDigest().prefix(name.withoutDigest().size() - 1);
    Download download = downloads.get(version);
    // A download may start at segment 1, as version discovery may have brought segment 0.
    if (segment == 0 || (segment == 1 && (download == null || download.asked > 1))) {
      download = new Download();
      download.startedAt = context.now();
      downloads.remove(version);
      downloads.put(version, download);
      if (downloads.size() > MAX_DOWNLOADS) {
        downloads.remove(downloads.keySet().iterator().next());
      }
    } else if (download == null || segment != download.asked + 1) {
      return null;
    }
    download.asked = segment;
    long last = context.lastSegment(name);
    int[] reached = last < 0 ? reachedWithUnknownEnd : reachedWithKnownEnd;
    // A download that reaches its object's end counts as reaching all later segments too, because
    // it would have gone on if the object had been longer.
    for (long at = segment; at < SEGMENTS_LEARNED && (at == segment || segment == last); at++) {
      if (++reached[(int) at] > DOWNLOADS_REMEMBERED) {
        Arrays.setAll(reached, each -> reached[each] / 2);
      }
    }
    return download;
  }

  /**
   * Prefetches the segments after this one.
   *
   * @param isInDomain whether the object has a planned copy. If so, segments are prefetched only
   *     when the object's end is known, as a hit nearby is not worth the risk of asking past the
   *     end.
   */
  void readAhead(Download download, Name name, boolean isInDomain) {
    long last = context.lastSegment(name);
    if (isInDomain && last < 0) {
      return;
    }
    int[] reached = last < 0 ? reachedWithUnknownEnd : reachedWithKnownEnd;
    long segment = download.asked;
    long depth = Math.max(room(), segmentsInFlight(download, name));
    long end =
        Math.min(
            segment + Math.min((long) allowedDepth, depth), last < 0 ? SEGMENTS_LEARNED - 1 : last);
    double enough = CERTAINTY * (reached[(int) Math.min(segment, SEGMENTS_LEARNED - 1)] + 1);
    long done = Math.max(segment, download.prefetched);
    long farthest = done;
    while (farthest < end
        && reached[(int) Math.min(farthest + 1, SEGMENTS_LEARNED - 1)] >= enough) {
      farthest++;
    }
    download.prefetched = farthest;
    // The farthest segment goes first, as it saves most if the prefetch rate does not allow them
    // all.
    for (long next = farthest; next > done; next--) {
      Name wanted = name.withSegment(next);
      context.prefetch(wanted, routes.apply(wanted));
    }
  }

  /**
   * Adapts the depth to a fetched segment. A late one has queued on its way, and prefetching more
   * would only lengthen that queue.
   */
  void onFetched(Delivery delivery, Network.Origin origin) {
    long toOrigin =
        domain.paths().delayNanos(domain.self(), origin.router()) + origin.delay().toNanos();
    boolean isLate = delivery.fetchTime().toNanos() > LATE_ROUND_TRIPS * 2 * Math.max(0, toOrigin);
    allowedDepth = isLate ? allowedDepth * KEPT_WHEN_LATE : Math.min(MAX_DEPTH, allowedDepth + 1);
  }

  private int room() {
    return (StoreCapacity.inPackets(context.store()) - planned.keptPackets()) / ROOM_DIVISOR;
  }

  /**
   * The segments that the consumer requests during one round trip to the origin. That many can be
   * prefetched without room in the store, as the consumer asks for them before they arrive.
   */
  private long segmentsInFlight(Download download, Name name) {
    Network.Origin origin = domain.originOf(name, domain.self());
    long trip = origin == null ? 0 : 2 * origin.delay().toNanos();
    return (long) (download.asked * Math.min(1, trip / (context.now() - download.startedAt + 1.0)));
  }
}
