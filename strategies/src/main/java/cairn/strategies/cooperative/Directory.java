package cairn.strategies.cooperative;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.packet.Name;
import cairn.strategies.demand.NameRate;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import cairn.strategies.placement.Demand;
import cairn.strategies.placement.Placement;
import com.google.common.primitives.Ints;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Which routers are to hold which names. Immutable. */
final class Directory {
  static final Directory EMPTY = new Directory(List.of());

  /** A name, the packets that it takes, and its holders. */
  record Entry(Name name, int size, List<Integer> holders) {}

  private final Map<Name, Entry> entries = new LinkedHashMap<>();

  Directory(List<Entry> entries) {
    entries.forEach(entry -> this.entries.put(entry.name, entry));
  }

  /** The placed objects, most requested first. */
  static Directory of(Demand demand, Placement placement) {
    int[][] holders = placement.holders(demand.objects());
    double[] totals = demand.totals();
    return new Directory(
        IntStream.range(0, holders.length)
            .filter(object -> holders[object].length > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(object -> -totals[object] / demand.size(object)))
            .map(k -> new Entry(demand.name(k), demand.size(k), Ints.asList(holders[k])))
            .toList());
  }

  static Directory read(MessageReader in, int routers) {
    return new Directory(
        in.rest(
            rest ->
                new Entry(
                    rest.name(),
                    rest.number(1, NameRate.MAX_SIZE),
                    Ints.asList(rest.rising(routers)))));
  }

  /** Ends a message with as many entries as fit. */
  byte[] writeTo(MessageWriter message) {
    return message.endWith(
        entries.values(),
        (entry, out) ->
            out.name(entry.name).number(entry.size).rising(Ints.toArray(entry.holders)));
  }

  /** The part that a router needs if it does not steer. */
  Directory onlyFor(int router) {
    return new Directory(
        marksOf(router).stream()
            .map(mark -> new Entry(mark.name(), mark.size(), List.of(router)))
            .toList());
  }

  List<NameRate> marksOf(int router) {
    return entries.values().stream()
        .filter(entry -> entry.holders.contains(router))
        .map(entry -> new NameRate(entry.name, entry.size, 0))
        .toList();
  }

  /**
   * Where a miss goes: to the nearest live holder, unless that is this router or past the origin.
   */
  Route route(Domain domain, Request request, Name key) {
    Entry entry = request.source() == Request.Source.CONSUMER ? entries.get(key) : null;
    if (entry == null || entry.holders.contains(domain.self())) {
      return Route.byFib();
    }
    return Nearest.route(domain, key, entry.holders, holder -> true);
  }
}
