package cairn.strategies.placement;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The objects that each router holds, by their numbers in a {@link Demand}. It is immutable. */
public final class Placement {
  private static final int[] NOTHING = {};

  private final int[][] held;

  private Placement(int[][] held) {
    this.held = held;
  }

  public static Placement empty(int routers) {
    return of(routers, router -> NOTHING);
  }

  /**
   * Makes a placement from each router's objects, which may be in any order but must be distinct.
   */
  public static Placement of(int routers, IntFunction<int[]> objectsAt) {
    int[][] held = new int[routers][];
    for (int router = 0; router < routers; router++) {
      held[router] = objectsAt.apply(router).clone();
      Arrays.sort(held[router]);
    }
    return new Placement(held);
  }

  static Placement of(List<? extends Collection<Integer>> objectsByRouter) {
    return of(objectsByRouter.size(), router -> Ints.toArray(objectsByRouter.get(router)));
  }

  /** A copy in which one router holds other objects. */
  public Placement with(int router, int[] objects) {
    int[][] changed = held.clone();
    changed[router] = IntStream.of(objects).sorted().toArray();
    return new Placement(changed);
  }

  /** A copy with the objects renumbered. An object that gets a negative number is left out. */
  public Placement renumbered(IntUnaryOperator number) {
    return of(routers(), at -> IntStream.of(held[at]).map(number).filter(k -> k >= 0).toArray());
  }

  public int routers() {
    return held.length;
  }

  /** A router's objects in ascending order. */
  public int[] at(int router) {
    return held[router].clone();
  }

  public boolean holds(int router, int object) {
    return Arrays.binarySearch(held[router], object) >= 0;
  }

  /** For each object below that count, the routers that hold it, in ascending order. */
  public int[][] holders(int objects) {
    int[] copies = new int[objects];
    for (int[] contents : held) {
      for (int object : contents) {
        copies[object]++;
      }
    }
    int[][] holders = new int[objects][];
    Arrays.setAll(holders, object -> copies[object] == 0 ? NOTHING : new int[copies[object]]);
    for (int router = held.length - 1; router >= 0; router--) {
      for (int object : held[router]) {
        holders[object][--copies[object]] = router;
      }
    }
    return holders;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Placement placement && Arrays.deepEquals(held, placement.held);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(held);
  }

  @Override
  public String toString() {
    return Arrays.deepToString(held);
  }
}
