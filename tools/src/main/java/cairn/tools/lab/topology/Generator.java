package cairn.tools.lab.topology;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;

/**
 * The networks that can be generated. Routers are named r0, r1 and so on, and r0 is a tree's root.
 */
enum Generator {
  LINE,
  /** Each router has {@code degree} children, filled level by level. */
  TREE,
  /** Each router joins one of those before it, chosen uniformly. */
  RANDOM_TREE,
  /** Barabási and Albert: each router joins {@code degree} others, favouring the well linked. */
  SCALE_FREE;

  void generate(int routers, int degree, long seed, ImportedGraph imported) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Integer> linkEnds = new ArrayList<>();
    imported.nodeIfNew("r0");
    for (int router = 1; router < routers; router++) {
      imported.nodeIfNew("r" + router);
      Collection<Integer> parents =
          switch (this) {
            case LINE -> List.of(router - 1);
            case TREE -> List.of((router - 1) / degree);
            case RANDOM_TREE -> List.of(random.nextInt(router));
            case SCALE_FREE -> preferred(Math.min(degree, router), linkEnds, random);
          };
      for (int parent : parents) {
        imported.edge(
            new ImportedEdge("r" + parent, "r" + router, ImportedGraph.ASSUMED_DELAY, 1.0));
        linkEnds.add(parent);
        linkEnds.add(router);
      }
    }
  }

  private static Set<Integer> preferred(
      int count, List<Integer> linkEnds, SplittableRandom random) {
    Set<Integer> chosen = new TreeSet<>();
    while (chosen.size() < count) {
      chosen.add(linkEnds.isEmpty() ? 0 : linkEnds.get(random.nextInt(linkEnds.size())));
    }
    return chosen;
  }
}
