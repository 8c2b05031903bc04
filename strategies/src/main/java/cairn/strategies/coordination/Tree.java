package cairn.strategies.coordination;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.network.Network;
import com.google.common.primitives.Ints;
import java.util.List;
import java.util.stream.IntStream;

/** This router's place in the tree of shortest paths from a root, as the domain is now. */
public record Tree(Domain domain, int root) {
  /** {@link Network#NONE} for the root, or a router out of reach. */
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

  /** The child that a router is below; this router for itself; otherwise {@link Network#NONE}. */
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

  /** Each router's parent, which tells whether the tree has changed. */
  public List<Integer> shape() {
    return routers().map(this::parentOf).boxed().toList();
  }

  private IntStream routers() {
    return IntStream.range(0, domain.network().size());
  }
}
