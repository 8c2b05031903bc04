package cairn.strategies.demand;

import cairn.forwarder.packet.Name;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * The names and counts of a {@link PopularityCounter}, packed into arrays in order of arrival. With
 * no object for each name, a stream of distinct names does not burden the garbage collector.
 */
public final class NameCounts {
  private static final int FIRST_LENGTH = 64;

  int size;
  byte[] bytes = new byte[FIRST_LENGTH];

  /**
   * The name of entry i lies in {@link #bytes} from {@code starts[i]} up to {@code starts[i + 1]}.
   */
  int[] starts = new int[FIRST_LENGTH + 1];

  int[] hashes = new int[FIRST_LENGTH];
  int[] packets = new int[FIRST_LENGTH];

  /** Each name's requests in this round. */
  int[] recent = new int[FIRST_LENGTH];

  /** Each name's requests in earlier rounds, decayed. */
  float[] earlier = new float[FIRST_LENGTH];

  /** The number of rounds that {@link #earlier} covers, decayed in the same way. */
  double rounds;

  NameCounts() {}

  /** The most requested names, at most so many, in the order of {@link NameRate#BY_DENSITY}. */
  public List<NameRate> top(int limit) {
    return topAbove(0, limit);
  }

  /** Like {@link #top}, but only among the objects that were fetched more than once. */
  public List<NameRate> topRepeated(int limit) {
    return topAbove(1, limit);
  }

  private List<NameRate> topAbove(double fetches, int limit) {
    double[] densities = new double[size];
    Arrays.setAll(densities, i -> count(i) > fetches * packets[i] ? count(i) / packets[i] : 0);
    double[] sorted = densities.clone();
    Arrays.sort(sorted);
    double least = size == 0 || limit == 0 ? 0 : sorted[Math.max(0, size - limit)];
    List<NameRate> top = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      if (densities[i] > 0 && densities[i] >= least) {
        Name name = Name.fromBytes(Arrays.copyOfRange(bytes, starts[i], starts[i + 1]));
        top.add(new NameRate(name, packets[i], count(i) / Math.max(1, rounds)));
      }
    }
    top.sort(NameRate.BY_DENSITY);
    return List.copyOf(top.subList(0, Math.min(limit, top.size())));
  }

  double count(int entry) {
    return (double) earlier[entry] + recent[entry];
  }

  int length(int entry) {
    return starts[entry + 1] - starts[entry];
  }

  boolean matches(int entry, byte[] name) {
    return Arrays.equals(bytes, starts[entry], starts[entry + 1], name, 0, name.length);
  }

  /** Adds an entry with no requests. The arrays grow, but not past the limits. */
  void append(int hash, byte[] name, int maxNames, int maxBytes) {
    if (size == hashes.length) {
      resizeFrom(this, Math.min(maxNames, 2 * size));
    }
    int end = starts[size] + name.length;
    if (end > bytes.length) {
      bytes = Arrays.copyOf(bytes, (int) Math.min(maxBytes, 2L * end));
    }
    System.arraycopy(name, 0, bytes, starts[size], name.length);
    hashes[size] = hash;
    packets[size] = 1;
    recent[size] = 0;
    earlier[size] = 0;
    starts[++size] = end;
  }

  /** Keeps the entries that pass the test. Each entry is tested once, in order. */
  void retain(IntPredicate test) {
    int kept = 0;
    int end = 0;
    for (int i = 0; i < size; i++) {
      if (test.test(i)) {
        int length = length(i);
        System.arraycopy(bytes, starts[i], bytes, end, length);
        starts[kept] = end;
        hashes[kept] = hashes[i];
        packets[kept] = packets[i];
        recent[kept] = recent[i];
        earlier[kept++] = earlier[i];
        end += length;
      }
    }
    size = kept;
    starts[size] = end;
  }

  NameCounts copy() {
    NameCounts copy = new NameCounts();
    copy.resizeFrom(this, size);
    copy.bytes = Arrays.copyOf(bytes, starts[size]);
    copy.size = size;
    copy.rounds = rounds;
    return copy;
  }

  private void resizeFrom(NameCounts source, int length) {
    starts = Arrays.copyOf(source.starts, length + 1);
    hashes = Arrays.copyOf(source.hashes, length);
    packets = Arrays.copyOf(source.packets, length);
    recent = Arrays.copyOf(source.recent, length);
    earlier = Arrays.copyOf(source.earlier, length);
  }
}
