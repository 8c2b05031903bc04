package cairn.strategies.cooperative;

import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.strategies.coordination.Coordination;
import cairn.strategies.coordination.Directory;
import cairn.strategies.coordination.NearestCopy;
import cairn.strategies.coordination.Planner;
import cairn.strategies.coordination.Report;
import cairn.strategies.demand.NameRate;
import cairn.strategies.demand.PopularityCounter;
import cairn.strategies.placement.Demand;
import cairn.strategies.placement.Problem;
import cairn.strategies.placement.Routing;
import com.google.common.primitives.Ints;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The coordinator's record of the demand that each router has reported, with earlier rounds
 * decaying. Reports have only keys, so it makes up a name for each object from its origin's prefix
 * and its key.
 */
final class DemandHistory {
  private static final int MAX_NAMES_IN_ALL = 1 << 21;
  private static final int DEMAND_OVER_ROOM = 2;
  private static final int MIN_OBJECTS = 256;
  private static final int GENERIC_COMPONENT = 8;

  private static final class Ingress {
    final PopularityCounter counter;
    int room;
    int silentRounds;

    Ingress(int names) {
      counter = new PopularityCounter(names);
    }
  }

  private final Map<Integer, Ingress> ingresses = new TreeMap<>();
  private final int names;
  private final double fade;

  DemandHistory(int names, double fade) {
    this.names = names;
    this.fade = fade;
  }

  static long keyOf(Name name) {
    return Ints.fromByteArray(name.component(name.size() - 1));
  }

  /** Adds a round's reports, and returns whether popularity has shifted sharply at any router. */
  boolean add(Planner.Round round) {
    int limit = Math.min(names, MAX_NAMES_IN_ALL / round.network().size());
    ingresses.values().forEach(ingress -> ingress.silentRounds++);
    for (Report report : round.reports()) {
      Ingress ingress = ingresses.computeIfAbsent(report.router(), absent -> new Ingress(limit));
      ingress.room = report.room();
      ingress.silentRounds = 0;
      for (Report.Requests requests : report.requests()) {
        Name name =
            requests
                .origin()
                .prefix()
                .append(GENERIC_COMPONENT, Ints.toByteArray((int) requests.key()));
        ingress.counter.add(name, Ints.saturatedCast(requests.count()));
        ingress.counter.growTo(name, requests.size());
      }
    }
    ingresses
        .entrySet()
        .removeIf(
            at ->
                !round.live().get(at.getKey())
                    || at.getValue().silentRounds > Coordination.ROUNDS_REMEMBERED);
    boolean hasShifted = false;
    for (Ingress ingress : ingresses.values()) {
      hasShifted |= ingress.silentRounds == 0 && ingress.counter.endRound(fade);
    }
    return hasShifted;
  }

  /** Each router's room in packets, which is 0 for a router that has stopped reporting. */
  int[] rooms(int routers) {
    int[] rooms = new int[routers];
    ingresses.forEach((router, ingress) -> rooms[router] = ingress.room);
    return rooms;
  }

  /** The placement problem for this demand, without the objects whose origin cannot be reached. */
  Problem problem(Planner.Round round, Routing routing) {
    Network network = round.network();
    int[] rooms = rooms(network.size());
    long wanted = DEMAND_OVER_ROOM * IntStream.of(rooms).asLongStream().sum();
    int limit = (int) Math.min(Directory.MAX_ENTRIES, Math.max(MIN_OBJECTS, wanted));
    Map<Integer, List<NameRate>> asked = new TreeMap<>();
    ingresses.forEach(
        (router, ingress) -> {
          Predicate<NameRate> isServed =
              one ->
                  NearestCopy.originAmong(
                          network, network.originsOf(one.name()), router, round.paths())
                      != null;
          asked.put(
              router, ingress.counter.snapshot().top(limit).stream().filter(isServed).toList());
        });
    return Problem.of(network, round.paths(), rooms, Demand.of(asked), routing);
  }
}
