package cairn.forwarder.core.store.common;

import cairn.forwarder.packet.Name;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/**
 * The entries of one tier that strategies have pinned against eviction. The tier knows each entry
 * by a small number. Releasing many at once is done in steps, so that packets need not wait.
 */
public final class Pins {
  private static final int MAX_RELEASES = 16;

  private final IntFunction<Name> names;
  private final IntConsumer release;
  private final BitSet pinned = new BitSet();
  private final Deque<Release> releases = new ArrayDeque<>();
  private int count;
  private int cursor;

  /** One call of {@link #releaseIf}, with the entries that it has still to test. */
  private static final class Release {
    final BitSet entries = new BitSet();
    final Predicate<Name> chosen;
    int cursor;

    Release(Predicate<Name> chosen) {
      this.chosen = chosen;
    }
  }

  /** {@code release} is the tier's way to unpin one entry, which must call {@link #remove}. */
  public Pins(IntFunction<Name> names, IntConsumer release) {
    this.names = names;
    this.release = release;
  }

  public boolean contains(int entry) {
    return pinned.get(entry);
  }

  public int count() {
    return count;
  }

  /** Pins an entry that is not pinned. */
  public void add(int entry) {
    pinned.set(entry);
    count++;
  }

  /** Unpins an entry that is pinned. */
  public void remove(int entry) {
    pinned.clear(entry);
    count--;
    releases.forEach(each -> each.entries.clear(entry));
  }

  /** Any pinned entry. There must be one. */
  public int any() {
    int next = pinned.nextSetBit(cursor);
    cursor = next < 0 ? pinned.nextSetBit(0) : next;
    return cursor;
  }

  /**
   * Begins to release the chosen entries, except those that are pinned again meanwhile. If too many
   * releases are waiting, all entries are released, because a forgotten pin would stay for ever.
   */
  public void releaseIf(Predicate<Name> chosen) {
    boolean isOverrun = releases.size() == MAX_RELEASES;
    if (isOverrun) {
      releases.clear();
    }
    Release next = new Release(isOverrun ? name -> true : chosen);
    next.entries.or(pinned);
    releases.add(next);
  }

  /** Takes one step of {@link #releaseIf}, or returns false if none is left. */
  public boolean releaseOne() {
    Release first = releases.peek();
    if (first == null) {
      return false;
    }
    int entry = first.entries.nextSetBit(first.cursor);
    first.cursor = entry + 1;
    if (entry < 0) {
      releases.remove();
    } else if (first.chosen.test(names.apply(entry))) {
      release.accept(entry);
    }
    return true;
  }
}
