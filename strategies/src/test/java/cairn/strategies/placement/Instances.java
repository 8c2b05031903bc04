package cairn.strategies.placement;

import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.strategies.demand.NameRate;
import com.google.common.base.Splitter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Small problems for tests. */
final class Instances {
  private Instances() {}

  /** Takes lines such as {@code "r1 /o/a 6"}, with a size at the end if it is not 1. */
  static Problem of(Network network, Routing routing, List<String> lines) {
    Map<Integer, List<NameRate>> rows = new TreeMap<>();
    for (String line : lines) {
      List<String> words = Splitter.on(' ').splitToList(line);
      int size = words.size() > 3 ? Integer.parseInt(words.get(3)) : 1;
      rows.computeIfAbsent(network.indexOf(words.get(0)), router -> new ArrayList<>())
          .add(new NameRate(Name.of(words.get(1)), size, Double.parseDouble(words.get(2))));
    }
    return Problem.of(network, Demand.of(rows), routing);
  }

  /** Unequal caches, two origins, objects of 1 to 3 packets, and each router with its own taste. */
  static Problem random(long seed, int routers, int objects, int largestCache, Routing routing) {
    Random random = new Random(seed);
    Network network =
        TestDomain.random(random, routers, router -> random.nextInt(largestCache + 1));
    int[] sizes = random.ints(objects, 1, seed % 3 == 0 ? 2 : 4).toArray();
    List<String> lines = new ArrayList<>();
    for (int router = 0; router < routers; router++) {
      for (int k = 0; k < objects; k++) {
        if (random.nextInt(4) > 0) {
          lines.add(
              "r%d /o%d/%d %s %d"
                  .formatted(
                      router, k % 2, k, (1 + random.nextInt(50)) / Math.sqrt(k + 1), sizes[k]));
        }
      }
    }
    return of(network, routing, lines);
  }

  /** Each router's names, without their prefix, as in {@code "r0=a,b r1=c"}. */
  static String contents(Problem problem, Placement placement) {
    return IntStream.of(problem.caches())
        .mapToObj(
            router ->
                problem.network.name(router)
                    + "="
                    + IntStream.of(placement.at(router))
                        .mapToObj(
                            object ->
                                new String(
                                    problem.demand.name(object).component(-1),
                                    StandardCharsets.UTF_8))
                        .collect(Collectors.joining(",")))
        .collect(Collectors.joining(" "));
  }
}
