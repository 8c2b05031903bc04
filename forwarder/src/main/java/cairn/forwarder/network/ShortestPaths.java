package cairn.forwarder.network;

import cairn.forwarder.Internal;
import cairn.forwarder.Stable;
import com.google.common.base.Suppliers;
import com.google.common.primitives.Ints;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The path of least weight between any two routers. Ties are broken by the number of hops, and then
 * by a fixed hash of the links. So every router finds the same path, and the way back is the same
 * as the way there. A router's tree of paths therefore serves both directions. It is computed when
 * it is first needed. Any thread may use this class.
 */
@Stable
public final class ShortestPaths {
  /** Weights are whole thousandths, so that sums do not depend on the order of adding. */
  static final int STEPS_PER_WEIGHT = 1000;

  private final List<Network.Link> links;
  private final int[][] linksAt;
  private final BitSet downLinks;
  private final AtomicReferenceArray<@Nullable Tree> trees;

  /** For each router, how many paths to or from it were asked for and found in no tree. */
  private final AtomicIntegerArray misses;

  private final Supplier<int[]> components = Suppliers.memoize(this::computeComponents);
  private final Supplier<Integer> diameter = Suppliers.memoize(this::computeDiameter);

  ShortestPaths(List<Network.Link> links, int[][] linksAt, BitSet downLinks) {
    this.links = links;
    this.linksAt = linksAt;
    this.downLinks = downLinks;
    this.trees = new AtomicReferenceArray<>(linksAt.length);
    this.misses = new AtomicIntegerArray(linksAt.length);
  }

  public boolean isReachable(int from, int to) {
    int[] lowest = components.get();
    return lowest[from] == lowest[to];
  }

  /** The number of links on the path, or -1 if there is no path. */
  public int hops(int from, int to) {
    return isRootedAtStart(from, to) ? tree(from).hops[to] : tree(to).hops[from];
  }

  /** The one-way delay of the link at that place in {@link Network#links}, as given or measured. */
  @Internal
  public Duration delayOfLink(int link) {
    return links.get(link).delay();
  }

  /** The one-way delay of the path, or -1 if there is none. */
  public long delayNanos(int from, int to) {
    return isRootedAtStart(from, to) ? tree(from).delay[to] : tree(to).delay[from];
  }

  long weight(int from, int to) {
    return isRootedAtStart(from, to) ? tree(from).weight[to] : tree(to).weight[from];
  }

  /** The router after {@code from} on the path, or {@link Network#NONE}. */
  public int nextHop(int from, int to) {
    return isRootedAtStart(from, to) ? tree(from).firstHop[to] : tree(to).parent[from];
  }

  /** The routers on the path, both ends included; empty if there is none. */
  public int[] path(int from, int to) {
    Tree tree = tree(from);
    int[] path = new int[tree.hops[to] + 1];
    for (int i = path.length - 1, at = to; i >= 0; i--, at = tree.parent[at]) {
      path[i] = at;
    }
    return path;
  }

  /** The last router common to the paths from one router to two others, or {@link Network#NONE}. */
  public int fork(int from, int a, int b) {
    Tree tree = tree(from);
    if (tree.hops[a] < 0 || tree.hops[b] < 0) {
      return Network.NONE;
    }
    int x = a;
    int y = b;
    while (x != y) {
      if (tree.hops[x] >= tree.hops[y]) {
        x = tree.parent[x];
      } else {
        y = tree.parent[y];
      }
    }
    return x;
  }

  /** The most hops that any two connected routers are apart, whatever the weights. */
  public int diameter() {
    return diameter.get();
  }

  private int computeDiameter() {
    int longest = 0;
    int[] depth = new int[linksAt.length];
    for (int source = 0; source < linksAt.length; source++) {
      Arrays.fill(depth, -1);
      spread(source, 0, 1, depth);
      longest = Math.max(longest, Ints.max(depth));
    }
    return longest;
  }

  /** For each router, the lowest number of a router that it reaches. */
  private int[] computeComponents() {
    int[] lowest = new int[linksAt.length];
    Arrays.fill(lowest, -1);
    for (int source = 0; source < lowest.length; source++) {
      if (lowest[source] < 0) {
        spread(source, source, 0, lowest);
      }
    }
    return lowest;
  }

  /**
   * A breadth-first search, which replaces the label -1 of each router that the source reaches. The
   * source gets {@code first}, and each hop adds {@code step}.
   */
  private void spread(int source, int first, int step, int[] labels) {
    int[] queue = new int[labels.length];
    labels[source] = first;
    queue[0] = source;
    for (int head = 0, tail = 1; head < tail; head++) {
      int at = queue[head];
      for (int link : linksAt[at]) {
        int next = links.get(link).other(at);
        if (labels[next] < 0 && !downLinks.get(link)) {
          labels[next] = labels[at] + step;
          queue[tail++] = next;
        }
      }
    }
  }

  /**
   * Whether to read a path from the tree of its start, or else from that of its end. If neither has
   * a tree yet, the one that has been missed more often gets it. So a router on a host computes its
   * own tree, and the many routers of a lab run share the trees of the few origins.
   */
  private boolean isRootedAtStart(int from, int to) {
    return trees.get(from) != null
        || (trees.get(to) == null && misses.incrementAndGet(from) >= misses.incrementAndGet(to));
  }

  private Tree tree(int source) {
    Tree tree = trees.get(source);
    if (tree == null) {
      tree = computeTree(source);
      trees.set(source, tree);
    }
    return tree;
  }

  /** Dijkstra's algorithm. */
  private Tree computeTree(int source) {
    Tree tree = new Tree(linksAt.length);
    @Nullable Candidate[] best = new Candidate[linksAt.length];
    PriorityQueue<Candidate> queue = new PriorityQueue<>();
    queue.add(new Candidate(0, 0, 0, source, Network.NONE, 0));
    for (Candidate candidate = queue.poll(); candidate != null; candidate = queue.poll()) {
      int at = candidate.router;
      if (tree.hops[at] >= 0) {
        continue;
      }
      tree.hops[at] = candidate.hops;
      tree.weight[at] = candidate.weight;
      tree.delay[at] = candidate.delay;
      tree.parent[at] = candidate.parent;
      tree.firstHop[at] =
          candidate.hops == 0
              ? Network.NONE
              : candidate.hops == 1 ? at : tree.firstHop[candidate.parent];
      for (int link : linksAt[at]) {
        if (!downLinks.get(link) && tree.hops[links.get(link).other(at)] < 0) {
          Candidate next = candidate.over(links.get(link));
          Candidate known = best[next.router];
          if (known == null || next.compareTo(known) < 0) {
            best[next.router] = next;
            queue.add(next);
          }
        }
      }
    }
    return tree;
  }

  /** A path from the source to a router, whose last hop is from {@code parent}. */
  private record Candidate(long weight, int hops, long tieBreak, int router, int parent, long delay)
      implements Comparable<Candidate> {
    Candidate over(Network.Link link) {
      long ends = (long) Math.min(link.a(), link.b()) << 32 | Math.max(link.a(), link.b());
      long mixed = ends * 0x9e3779b97f4a7c15L;
      long draw = ((mixed ^ mixed >>> 32) * 0xbf58476d1ce4e5b9L) >>> 16;
      return new Candidate(
          weight + Math.round(link.weight() * STEPS_PER_WEIGHT),
          hops + 1,
          tieBreak + draw,
          link.other(router),
          router,
          delay + link.delay().toNanos());
    }

    @Override
    public int compareTo(Candidate other) {
      if (weight != other.weight) {
        return Long.compare(weight, other.weight);
      }
      return hops != other.hops
          ? Integer.compare(hops, other.hops)
          : Long.compare(tieBreak, other.tieBreak);
    }
  }

  /**
   * The shortest paths from one router. Each array is indexed by the router that a path leads to.
   */
  private static final class Tree {
    final int[] hops;
    final int[] parent;
    final int[] firstHop;
    final long[] weight;
    final long[] delay;

    Tree(int size) {
      hops = new int[size];
      Arrays.fill(hops, -1);
      parent = hops.clone();
      firstHop = hops.clone();
      weight = new long[size];
      delay = new long[size];
      Arrays.fill(delay, -1);
    }
  }
}
