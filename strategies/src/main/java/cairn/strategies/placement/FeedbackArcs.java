package cairn.strategies.placement;

import java.util.BitSet;
import java.util.stream.Stream;

/** The Eades-Lin-Smyth heuristic: an order of a directed graph in which few arcs point back. */
final class FeedbackArcs {
  private FeedbackArcs() {}

  /** Takes each vertex's successors. A graph with no cycle comes out in topological order. */
  static int[] order(BitSet[] next) {
    int[] in = new int[next.length];
    int[] out = Stream.of(next).mapToInt(BitSet::cardinality).toArray();
    Stream.of(next).flatMapToInt(BitSet::stream).forEach(to -> in[to]++);
    BitSet left = new BitSet();
    left.set(0, next.length);
    int[] order = new int[next.length];
    for (int front = 0, back = next.length; front < back; ) {
      int vertex = pick(left, in, out);
      order[out[vertex] == 0 ? --back : front++] = vertex;
      left.clear(vertex);
      next[vertex].stream().forEach(to -> in[to]--);
      left.stream().filter(from -> next[from].get(vertex)).forEach(from -> out[from]--);
    }
    return order;
  }

  /** A sink or a source, or failing those the vertex with most arcs out over arcs in. */
  private static int pick(BitSet left, int[] in, int[] out) {
    int best = left.nextSetBit(0);
    for (int vertex = best; vertex >= 0; vertex = left.nextSetBit(vertex + 1)) {
      if (out[vertex] == 0 || in[vertex] == 0) {
        return vertex;
      }
      if (out[vertex] - in[vertex] > out[best] - in[best]) {
        best = vertex;
      }
    }
    return best;
  }
}
