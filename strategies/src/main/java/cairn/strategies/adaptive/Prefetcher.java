package cairn.strategies.adaptive;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Route;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.strategies.marking.MarkTable;
import com.google.common.primitives.Ints;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Asks for the segments that a download is all but sure to want. It learns how far downloads go
 * from those before, as Data need not tell where an object ends and consumers may give up.
 */
final class Prefetcher {
  /** A segment is prefetched if this share of the downloads that got as far went on to it. */
  private static final double CERTAINTY = 0.9;

  private static final int MAX_DEPTH = 64;
  private static final int MAX_WAITING = 512;
  private static final int MAX_DOWNLOADS = 1024;
  private static final int SEGMENTS_LEARNED = 256;
  private static final int DOWNLOADS_REMEMBERED = 1024;

  /** Prefetched packets that wait in the store may take one part in this many of its free room. */
  private static final int PARTS_OF_ROOM = 4;

  /** The depth grows by a segment with each timely Data, and keeps this share after a late one. */
  private static final double KEPT_WHEN_LATE = 0.8;

  static final class Download {
    long startedAt;
    long asked;
    long prefetched;
  }

  private final StrategyContext context;
  private final Domain domain;
  private final MarkTable planned;
  private final Function<Name, Route> routes;

  /** Prefetched packets that the window has put elsewhere, oldest first. */
  private final Queue<Name> waiting = new ArrayDeque<>();

  /** By the name before the segment number, oldest first. */
  private final Map<Name, Download> downloads = new LinkedHashMap<>();

  // The downloads that reached each segment: of objects whose end is not known, and is.
  private final int[] reachedBlindly = new int[SEGMENTS_LEARNED];
  private final int[] reachedKnowingEnd = new int[SEGMENTS_LEARNED];

  private double allowedDepth = MAX_DEPTH;

  Prefetcher(
      StrategyContext context, Domain domain, MarkTable planned, Function<Name, Route> routes) {
    this.planned = planned;
    this.context = context;
    this.domain = domain;
    this.routes = routes;
  }

  /** Takes a consumer's request, and returns the download that it continues in order, if any. */
  @Nullable Download follow(Name name) {
    long segment = name.segment();
    if (segment < 0) {
      return null;
    }
    Name version = name.withoutDigest().prefix(name.withoutDigest().size() - 1);
    Download download = downloads.get(version);
    // Discovery by a shorter name may have brought segment 0.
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
    int[] reached = last < 0 ? reachedBlindly : reachedKnowingEnd;
    // A download that ends with its object would have gone on with a longer one.
    for (long at = segment; at < SEGMENTS_LEARNED && (at == segment || segment == last); at++) {
      if (++reached[(int) at] > DOWNLOADS_REMEMBERED) {
        Arrays.setAll(reached, each -> reached[each] / 2);
      }
    }
    return download;
  }

  /** A guess at the object's end is not worth making for what a cache of the domain holds. */
  void readAhead(Download download, Name name, boolean isNear) {
    long last = context.lastSegment(name);
    if (isNear && last < 0) {
      return;
    }
    int[] reached = last < 0 ? reachedBlindly : reachedKnowingEnd;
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
    // The farthest saves most, should the router's rate not allow them all.
    for (long next = farthest; next > done; next--) {
      Name wanted = name.withSegment(next);
      context.prefetch(wanted, routes.apply(wanted));
    }
  }

  /**
   * Takes whether a segment has queued on its way, where asking for more would only lengthen that.
   */
  void onFetched(boolean isLate) {
    allowedDepth = isLate ? allowedDepth * KEPT_WHEN_LATE : Math.min(MAX_DEPTH, allowedDepth + 1);
  }

  /** A prefetched packet is always stored, but a second copy should not outstay its use. */
  void holdBriefly(Name packet) {
    waiting.add(packet);
    while (waiting.size() > Ints.constrainToRange(room(), MAX_DEPTH, MAX_WAITING)) {
      Name oldest = waiting.remove();
      if (!planned.includes(oldest)) {
        context.store().drop(oldest);
      }
    }
  }

  private int room() {
    return (context.store().capacity() - planned.keptPackets()) / PARTS_OF_ROOM;
  }

  /** What the consumer asks for in one trip to the origin, which so needs no room in the store. */
  private long segmentsInFlight(Download download, Name name) {
    Network.Origin origin = domain.originOf(name, domain.self());
    long trip = origin == null ? 0 : 2 * origin.delay().toNanos();
    return (long) (download.asked * Math.min(1, trip / (context.now() - download.startedAt + 1.0)));
  }
}
