package cairn.forwarder.domain.routing;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.domain.linkstate.LinkStateDatabase;
import cairn.forwarder.domain.linkstate.LsaEntry.Served;
import cairn.forwarder.domain.routing.PrefixStatus.State;
import cairn.forwarder.domain.routing.RoutingGraph.Way;
import cairn.forwarder.network.Distance;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.Network.Origin;
import cairn.forwarder.network.ShortestPaths;
import cairn.forwarder.packet.Name;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The origins of one prefix, both pinned and announced, in the order that requests prefer them. It
 * is immutable.
 */
final class PrefixEntry {
  /**
   * One router's origin.
   *
   * @param origin its router is {@link Network#NONE} if this router's network file lacks that
   *     router
   * @param isVacant whether it is pinned, and its router has no route for it
   * @param way null if it cannot be reached
   */
  record Row(
      String router,
      Origin origin,
      long cost,
      boolean isPinned,
      boolean isVacant,
      boolean isLastResort,
      @Nullable Way way) {
    boolean isHere() {
      return way != null && way.face() == null;
    }
  }

  /**
   * Last resorts come last. Otherwise a router's own origin comes first whatever it costs, as in
   * its FIB.
   */
  private static final Comparator<Row> NEAREST_FIRST =
      Comparator.comparing(Row::isLastResort)
          .thenComparing(row -> !row.isHere())
          .thenComparing(row -> requireNonNull(row.way()).distance());

  final Name prefix;
  final List<Row> rows;

  /** The rows that have a producer in reach, nearest first. */
  final List<Row> serving;

  /** Whether some router remembers that it served the prefix until lately. */
  final boolean isWithdrawn;

  private PrefixEntry(Name prefix, List<Row> rows, boolean isWithdrawn) {
    this.isWithdrawn = isWithdrawn;
    this.prefix = prefix;
    this.rows = rows;
    List<Row> chosen =
        rows.stream()
            .filter(row -> row.way() != null && !row.isVacant())
            .sorted(NEAREST_FIRST)
            .toList();
    serving = chosen.equals(rows) ? rows : chosen;
  }

  static PrefixEntry of(Name prefix, Network file, LinkStateDatabase database, RoutingGraph graph) {
    Map<String, Served> announced = new TreeMap<>();
    boolean isWithdrawn = false;
    for (LinkStateDatabase.Listing listing : database.listingsOf(prefix)) {
      if (listing.entry() instanceof Served served) {
        announced.put(listing.router(), served);
      } else {
        isWithdrawn = true;
      }
    }
    List<Row> rows = new ArrayList<>();
    for (Origin pin : file.originsOf(prefix)) {
      if (pin.prefix().equals(prefix)) {
        String router = file.name(pin.router());
        Served served = announced.remove(router);
        Origin origin =
            served == null || !pin.delay().isZero()
                ? pin
                : new Origin(prefix, pin.router(), served.delay());
        long cost = served == null ? 0 : served.cost();
        boolean isVacant = served == null && graph.hearsFrom(router);
        rows.add(
            new Row(
                router,
                origin,
                cost,
                true,
                isVacant,
                served != null && served.isLastResort(),
                graph.wayTo(router, true, cost, origin.delay())));
      }
    }
    announced.forEach(
        (router, served) ->
            rows.add(
                new Row(
                    router,
                    new Origin(prefix, file.indexOf(router), served.delay()),
                    served.cost(),
                    false,
                    false,
                    served.isLastResort(),
                    graph.wayTo(router, false, served.cost(), served.delay()))));
    // A router that is neither in the file nor in reach has been removed from the domain.
    rows.removeIf(row -> row.way() == null && row.origin().router() == Network.NONE);
    return new PrefixEntry(prefix, List.copyOf(rows), isWithdrawn);
  }

  /**
   * The serving origins at routers of this router's file. Their order does not depend on distance.
   */
  List<Origin> origins() {
    return rows.stream()
        .filter(serving::contains)
        .map(Row::origin)
        .filter(origin -> origin.router() != Network.NONE)
        .toList();
  }

  /** The weight of the path to the nearest producer, unless all origins are last resorts. */
  OptionalLong internalCost() {
    return serving.stream()
        .filter(row -> !row.isLastResort())
        .mapToLong(row -> requireNonNull(row.way()).distance().wholeWeight())
        .findFirst();
  }

  boolean isServedHere() {
    return !serving.isEmpty() && serving.get(0).isHere();
  }

  /** The origin among these that the router {@code from} would use, or null if it reaches none. */
  static @Nullable Origin nearest(List<Row> among, Network file, ShortestPaths paths, int from) {
    Origin nearest = null;
    Distance least = null;
    boolean hasPreferred = among.stream().anyMatch(row -> !row.isLastResort());
    for (Row row : among) {
      if (hasPreferred && row.isLastResort()) {
        continue;
      }
      Origin origin = row.origin();
      if (origin.router() == from) {
        return origin;
      }
      Distance distance =
          origin.router() == Network.NONE
              ? null
              : Distance.of(file, paths, from, origin.router(), row.cost(), origin.delay());
      if (distance != null && (least == null || distance.compareTo(least) < 0)) {
        nearest = origin;
        least = distance;
      }
    }
    return nearest;
  }

  Stream<PrefixStatus> statuses() {
    return Stream.concat(serving.stream(), rows.stream().filter(row -> !serving.contains(row)))
        .map(
            row ->
                new PrefixStatus(
                    prefix,
                    row.router(),
                    row.cost(),
                    row.origin().delay(),
                    row.isPinned(),
                    stateOf(row)));
  }

  private State stateOf(Row row) {
    if (row.way() == null) {
      return State.UNREACHABLE;
    }
    return row.isVacant()
        ? State.VACANT
        : row.equals(serving.get(0)) ? State.NEAREST : State.STANDBY;
  }
}
