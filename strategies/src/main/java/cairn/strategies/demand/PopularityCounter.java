package cairn.strategies.demand;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.packet.Name;
import com.google.common.math.IntMath;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Arrays;

/**
 * Counts requests by name in rounds, with earlier rounds decaying. It holds a fixed number of names
 * and of name bytes, and forgets the less requested half when either runs out. Its results never
 * depend on {@link Name#hashCode}, which differs between processes, so a run can be repeated.
 */
public final class PopularityCounter {
  /** The most names that a counter can be made for. */
  public static final int MAX_NAMES = 1 << 22;

  private static final int BYTES_PER_NAME = 64;
  private static final int MIN_BYTES = 1 << 16;
  private static final float NEGLIGIBLE_COUNT = 0.01f;

  /**
   * A count's grade is its float shifted right by this. Counts of one grade differ by at most an
   * eighth.
   */
  private static final int GRADE_SHIFT = 20;

  /**
   * With fewer requests, or fewer pairs of requests for the same name, a shift in popularity cannot
   * be told from chance.
   */
  private static final int MIN_EVIDENCE = 30;

  private static final double SHIFTED_BELOW_LIKENESS = 0.6;
  private static final double ROUNDS_KEPT_AFTER_SHIFT = 0.25;

  private static final int INDEX_MASK = 2 * MAX_NAMES - 1;

  private final int maxNames;
  private final int maxBytes;
  private final NameCounts counts = new NameCounts();

  /**
   * A hash table with open addressing. A slot's low bits hold an entry's index plus one. Its high
   * bits hold those of the name's hash, so most probes need not read the name.
   */
  private int[] slots = new int[128];

  /**
   * The counter takes at most about 100 bytes for each of {@code maxNames}, however long the names
   * are.
   */
  public PopularityCounter(int maxNames) {
    checkArgument(maxNames >= 2 && maxNames <= MAX_NAMES, "cannot count %s names", maxNames);
    this.maxNames = maxNames;
    this.maxBytes = Math.max(MIN_BYTES, maxNames * BYTES_PER_NAME);
  }

  /** Counts one request. */
  public void add(Name name) {
    add(name, 1);
  }

  public void add(Name name, int requests) {
    byte[] value = name.toBytes();
    int entry = find(name.hashCode(), value);
    if (entry < 0) {
      if (value.length > maxBytes / 2) {
        return;
      }
      entry = insert(name.hashCode(), value);
    }
    counts.recent[entry] = IntMath.saturatedAdd(counts.recent[entry], requests);
  }

  /** Notes that a counted object is at least so many packets long. */
  public void growTo(Name name, int packets) {
    int entry = entryOf(name);
    if (entry >= 0) {
      counts.packets[entry] = Math.max(counts.packets[entry], Math.min(packets, NameRate.MAX_SIZE));
    }
  }

  /** The requests for a name, with those of earlier rounds decayed. */
  public double count(Name name) {
    int entry = entryOf(name);
    return entry < 0 ? 0 : counts.count(entry);
  }

  /** The number of names held. */
  public int size() {
    return counts.size;
  }

  /** The bytes that its arrays take. */
  public long footprint() {
    return counts.bytes.length + (long) Integer.BYTES * (5L * counts.hashes.length + slots.length);
  }

  /**
   * Ends a round, and multiplies the weight of earlier rounds by {@code share}. If this round was
   * clearly unlike them they lose nearly all their weight, so that a long memory does not hide a
   * change.
   *
   * @return whether popularity shifted in that way
   */
  @CanIgnoreReturnValue
  public boolean endRound(double share) {
    boolean shifted = hasShifted();
    float kept =
        (float) (shifted ? Math.min(share, ROUNDS_KEPT_AFTER_SHIFT / counts.rounds) : share);
    for (int i = 0; i < counts.size; i++) {
      float count = counts.earlier[i] * kept + counts.recent[i];
      counts.earlier[i] = count < NEGLIGIBLE_COUNT ? 0 : count;
      counts.recent[i] = 0;
    }
    counts.rounds = counts.rounds * kept + 1;
    return shifted;
  }

  /** A copy that another thread may read. */
  public NameCounts snapshot() {
    return counts.copy();
  }

  /**
   * Tests whether popularity has shifted. It compares the chance that two requests are for the same
   * name when one is from this round and one is earlier, with that chance when both are from the
   * same period. The two chances are equal while popularity stays the same.
   */
  private boolean hasShifted() {
    double recent = 0;
    double earlier = 0;
    double recentPairs = 0;
    double earlierPairs = 0;
    double mixedPairs = 0;
    for (int i = 0; i < counts.size; i++) {
      // The packets of one object come in a burst, so together they count as one request.
      double now = (double) counts.recent[i] / counts.packets[i];
      double before = (double) counts.earlier[i] / counts.packets[i];
      recent += now;
      earlier += before;
      recentPairs += now * Math.max(0, now - 1);
      earlierPairs += before * Math.max(0, before - 1);
      mixedPairs += now * before;
    }
    double smaller = Math.min(recent, earlier);
    if (smaller < MIN_EVIDENCE) {
      return false;
    }
    double within = (recentPairs / (recent * recent) + earlierPairs / (earlier * earlier)) / 2;
    return within * smaller * smaller / 2 >= MIN_EVIDENCE
        && mixedPairs / (recent * earlier) < SHIFTED_BELOW_LIKENESS * within;
  }

  private int entryOf(Name name) {
    return find(name.hashCode(), name.toBytes());
  }

  /** The index of the name's entry, or -1 if it has none. */
  private int find(int hash, byte[] name) {
    int last = slots.length - 1;
    for (int slot = hash & last; slots[slot] != 0; slot = (slot + 1) & last) {
      int entry = (slots[slot] & INDEX_MASK) - 1;
      if (((slots[slot] ^ hash) & ~INDEX_MASK) == 0 && counts.matches(entry, name)) {
        return entry;
      }
    }
    return -1;
  }

  private int insert(int hash, byte[] name) {
    if (counts.size == maxNames || counts.starts[counts.size] + name.length > maxBytes) {
      forgetLesserHalf();
      Arrays.fill(slots, 0);
      indexAll();
    } else if (2 * counts.size >= slots.length) {
      slots = new int[2 * slots.length];
      indexAll();
    }
    counts.append(hash, name, maxNames, maxBytes);
    index(counts.size - 1);
    return counts.size - 1;
  }

  /** Frees half of the names and half of the bytes. Among similar counts, the oldest go first. */
  private void forgetLesserHalf() {
    int[] namesOfGrade = new int[1 << (Integer.SIZE - 1 - GRADE_SHIFT)];
    int[] bytesOfGrade = new int[namesOfGrade.length];
    for (int i = 0; i < counts.size; i++) {
      namesOfGrade[grade(i)]++;
      bytesOfGrade[grade(i)] += counts.length(i);
    }
    int[] excess = {counts.size - maxNames / 2, counts.starts[counts.size] - maxBytes / 2};
    int grade = 0;
    while (excess[0] > namesOfGrade[grade] || excess[1] > bytesOfGrade[grade]) {
      excess[0] -= namesOfGrade[grade];
      excess[1] -= bytesOfGrade[grade++];
    }
    int border = grade;
    counts.retain(
        entry -> {
          if (grade(entry) != border || (excess[0] <= 0 && excess[1] <= 0)) {
            return grade(entry) >= border;
          }
          excess[0]--;
          excess[1] -= counts.length(entry);
          return false;
        });
  }

  private int grade(int entry) {
    return Float.floatToRawIntBits((float) counts.count(entry)) >>> GRADE_SHIFT;
  }

  private void indexAll() {
    for (int entry = 0; entry < counts.size; entry++) {
      index(entry);
    }
  }

  private void index(int entry) {
    int slot = counts.hashes[entry] & (slots.length - 1);
    while (slots[slot] != 0) {
      slot = (slot + 1) & (slots.length - 1);
    }
    slots[slot] = (counts.hashes[entry] & ~INDEX_MASK) | (entry + 1);
  }
}
