package cairn.tools.lab.scenario;

import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * Where a generator's requests arise, and what its objects are called.
 *
 * @param consumers the routers that send the requests
 * @param prefixes the prefixes that the objects are dealt to in turn
 */
record Audience(List<Integer> consumers, List<Name> prefixes) {
  int anyConsumer(SplittableRandom random) {
    return consumers.get(random.nextInt(consumers.size()));
  }

  /** Returns the name of the object with this number, counted from 1. */
  Name nameOf(long object) {
    return prefixes.get((int) ((object - 1) % prefixes.size())).append(Long.toString(object));
  }

  /**
   * Splits the consumers into at most that many regions of nearby routers. Each new region forms
   * around the consumer that is furthest from the centres so far.
   */
  List<List<Integer>> regions(int count, Network network) {
    List<Integer> centres = new ArrayList<>(List.of(consumers.get(0)));
    Map<Integer, Integer> centreOf = new LinkedHashMap<>();
    consumers.forEach(router -> centreOf.put(router, consumers.get(0)));
    Comparator<Map.Entry<Integer, Integer>> byDistance =
        Comparator.<Map.Entry<Integer, Integer>>comparingLong(
                pair -> network.paths().delayNanos(pair.getValue(), pair.getKey()))
            .thenComparingInt(pair -> network.paths().hops(pair.getValue(), pair.getKey()));
    while (centres.size() < Math.min(count, consumers.size())) {
      int centre = Collections.max(centreOf.entrySet(), byDistance).getKey();
      centres.add(centre);
      centreOf.replaceAll(
          (router, old) ->
              byDistance.compare(Map.entry(router, centre), Map.entry(router, old)) < 0
                  ? centre
                  : old);
    }
    return List.copyOf(
        consumers.stream()
            .collect(Collectors.groupingBy(centreOf::get, LinkedHashMap::new, Collectors.toList()))
            .values());
  }
}
