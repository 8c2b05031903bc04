package cairn.strategies.coordination;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.network.Network;
import com.google.common.primitives.Ints;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The tree of shortest paths from a root over the domain's working links, as this router sees it.
 */
public record Tree(Domain domain, int root) {
  /**
   * A router's parent, or {@link Network#NONE} for the root and for a router that cannot be
   * reached.
   */
  int parentOf(int router) {
    int[] path = domain.paths().path(root, router);
    return path.length < 2 || !domain.isLive(router) ? Network.NONE : path[path.length - 2];
  }

  public List<Integer> children() {
    return IntStream.of(domain.network().neighbours(domain.self()))
        .filter(router -> parentOf(router) == domain.self())
        .boxed()
        .toList();
  }

  /**
   * The child of this router whose subtree contains that router. For this router it is itself, and
   * for a router that is not below it, {@link Network#NONE}.
   */
  int branchTo(int router) {
    int[] path = domain.paths().path(root, router);
    int here = Ints.indexOf(path, domain.self());
    return here < 0 ? Network.NONE : path[Math.min(here + 1, path.length - 1)];
  }

  int height() {
    return routers().map(to -> domain.paths().hops(root, to)).max().orElse(0);
  }

  long farthestMillis() {
    return routers().mapToLong(to -> domain.paths().delayNanos(root, to)).max().orElse(0)
        / 1_000_000;
  }

  /**
   * The list of every router's parent. Comparing two such lists shows whether the tree has changed.
   */
  public List<Integer> shape() {
    return routers().map(this::parentOf).boxed().toList();
  }

  private IntStream routers() {
    return IntStream.range(0, domain.network().size());
  }
}
