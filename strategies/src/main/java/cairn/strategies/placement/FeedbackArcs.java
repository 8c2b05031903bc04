package cairn.strategies.placement;

import java.util.BitSet;
import java.util.stream.Stream;

/**
 * Orders the vertices of a directed graph so that few arcs point backwards, by the heuristic of
 * Eades, Lin and Smyth.
 */
final class FeedbackArcs {
  private FeedbackArcs() {}

  /** Takes each vertex's successors. A graph without cycles comes out in topological order. */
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

  /** Picks a sink or a source, or else the vertex whose out-degree most exceeds its in-degree. */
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
