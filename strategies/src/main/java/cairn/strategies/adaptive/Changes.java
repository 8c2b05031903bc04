package cairn.strategies.adaptive;

import cairn.forwarder.network.Network;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import com.google.common.collect.Maps;
import com.google.common.primitives.Ints;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The difference between two {@link Listing}s. It crosses every link in every round, so its size
 * decides how often rounds can be afforded: a listed name goes by its rank, which takes about a
 * byte where its key takes three.
 *
 * @param byRank the new places of listed names; none for a name that is struck off
 * @param added the places of names that were not listed
 */
record Changes(SortedMap<Integer, int[]> byRank, SortedMap<Long, int[]> added) {
  int size() {
    return byRank.size() + added.size();
  }

  /** The part that makes sense without the listing that it was worked out from. */
  Changes additions() {
    return new Changes(new TreeMap<>(), added);
  }

  /** The two common cases, a removal and a new single copy, are written with no count of places. */
  void writeTo(MessageWriter out) {
    out.rising(Ints.toArray(Maps.filterValues(byRank, places -> places.length == 0).keySet()));
    SortedMap<Integer, int[]> moved = Maps.filterValues(byRank, places -> places.length > 0);
    out.rising(Ints.toArray(moved.keySet()));
    moved.values().forEach(out::rising);
    Keys.write(out, Maps.filterValues(added, all -> all.length == 1), one -> out.number(one[0]));
    Keys.write(out, Maps.filterValues(added, all -> all.length > 1), out::rising);
  }

  static Changes read(MessageReader in, Network network) {
    int placeCount = 2 * network.size();
    SortedMap<Integer, int[]> byRank = new TreeMap<>();
    for (int rank : in.rising(Integer.MAX_VALUE)) {
      byRank.put(rank, Places.NONE);
    }
    for (int rank : in.rising(Integer.MAX_VALUE)) {
      byRank.put(rank, in.rising(placeCount));
    }
    SortedMap<Long, int[]> added =
        Keys.read(in, network, () -> new int[] {in.number(0, placeCount - 1)});
    added.putAll(Keys.read(in, network, () -> in.rising(placeCount)));
    return new Changes(byRank, added);
  }
}
