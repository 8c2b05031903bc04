package cairn.strategies.adaptive;

import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** The places of every name that has any, by rising key. A name's index is its rank. */
final class Listing {
  static final Listing EMPTY = new Listing(0);

  private final long[] keys;
  private final int[][] places;
  private int size;

  private Listing(int capacity) {
    keys = new long[capacity];
    places = new int[capacity][];
  }

  static Listing of(SortedMap<Long, int[]> places) {
    return EMPTY.with(new Changes(new TreeMap<>(), places));
  }

  int size() {
    return size;
  }

  LongStream keys() {
    return Arrays.stream(keys, 0, size);
  }

  int[] placesOf(long key) {
    int rank = Arrays.binarySearch(keys, 0, size, key);
    return rank < 0 ? Places.NONE : places[rank];
  }

  Changes changesTo(Listing next) {
    Changes changes = new Changes(new TreeMap<>(), new TreeMap<>());
    for (int rank = 0; rank < size; rank++) {
      int[] now = next.placesOf(keys[rank]);
      if (!Arrays.equals(now, places[rank])) {
        changes.byRank().put(rank, now);
      }
    }
    for (int rank = 0; rank < next.size; rank++) {
      if (placesOf(next.keys[rank]).length == 0) {
        changes.added().put(next.keys[rank], next.places[rank]);
      }
    }
    return changes;
  }

  /** Every rank in the changes must be below {@link #size}. */
  Listing with(Changes changes) {
    int[][] kept = Arrays.copyOf(places, size);
    changes.byRank().forEach((rank, now) -> kept[rank] = now);
    Listing next = new Listing(size + changes.added().size());
    int rank = 0;
    for (Map.Entry<Long, int[]> added : changes.added().entrySet()) {
      long key = added.getKey();
      for (; rank < size && keys[rank] <= key; rank++) {
        next.append(keys[rank], keys[rank] == key ? Places.NONE : kept[rank]);
      }
      next.append(key, added.getValue());
    }
    for (; rank < size; rank++) {
      next.append(keys[rank], kept[rank]);
    }
    return next;
  }

  private void append(long key, int[] itsPlaces) {
    if (itsPlaces.length > 0) {
      keys[size] = key;
      places[size++] = itsPlaces;
    }
  }
}
