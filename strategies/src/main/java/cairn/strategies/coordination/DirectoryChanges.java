package cairn.strategies.coordination;

import cairn.strategies.demand.NameRate;
import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Encodes and applies the difference between two directories. An entry of the old directory is
 * identified by its rank, which takes about one byte where its key would take three.
 */
public final class DirectoryChanges {
  private DirectoryChanges() {}

  public static byte[] between(Directory from, Directory to) {
    IntStream.Builder removed = IntStream.builder();
    List<Directory.Entry> changedByRank = new ArrayList<>();
    for (int rank = 0; rank < from.entries().size(); rank++) {
      Directory.Entry old = from.entries().get(rank);
      Directory.Entry now = to.get(old.key());
      if (now == null) {
        removed.add(rank);
      } else if (!now.hasSameCopiesAs(old)) {
        changedByRank.add(new Directory.Entry(rank, now.size(), now.holders()));
      }
    }
    MessageWriter out =
        new MessageWriter().number(from.checksum()).rising(removed.build().toArray());
    write(changedByRank, out);
    write(to.entries().stream().filter(entry -> from.get(entry.key()) == null).toList(), out);
    return out.toBytes();
  }

  /**
   * The changes that leave a directory as it is. Unlike {@link #between}, this takes constant time.
   */
  public static byte[] none(Directory directory) {
    return new MessageWriter().number(directory.checksum()).number(0).number(0).number(0).toBytes();
  }

  /**
   * Returns the directory after the changes, which is the same object if they change nothing.
   * Returns null if the changes start from neither the known directory nor the empty one.
   *
   * @param holderLimit the number of routers, which every holder's number must be below
   */
  public static @Nullable Directory apply(Directory known, byte[] changes, int holderLimit) {
    MessageReader in = new MessageReader(changes);
    long checksum = in.number();
    if (checksum != known.checksum() && checksum != 0) {
      return null;
    }
    Directory from = checksum == 0 ? Directory.EMPTY : known;
    int[] removed = in.rising(from.entries().size());
    List<Directory.Entry> changed = read(in, from.entries().size(), holderLimit);
    List<Directory.Entry> added = read(in, 1L << SegmentRanges.KEY_BITS, holderLimit);
    in.end();
    return removed.length == 0 && changed.isEmpty() && added.isEmpty()
        ? from
        : from.with(removed, changed, added);
  }

  /** The common case, one copy of a one-packet object, takes only a key and a holder. */
  private static void write(List<Directory.Entry> entries, MessageWriter out) {
    out.startKeys(entries.size());
    for (Directory.Entry entry : entries) {
      if (out.key(entry.key(), entry.size() > 1 || entry.holders().length != 1)) {
        out.number(entry.size()).rising(entry.holders());
      } else {
        out.number(entry.holders()[0]);
      }
    }
  }

  private static List<Directory.Entry> read(MessageReader in, long keyLimit, int holderLimit) {
    List<Directory.Entry> entries = new ArrayList<>();
    for (int left = in.startKeys(Directory.MAX_ENTRIES); left > 0; left--) {
      long key = in.key(keyLimit);
      entries.add(
          in.hasDetails()
              ? new Directory.Entry(key, in.number(1, NameRate.MAX_SIZE), in.rising(holderLimit))
              : new Directory.Entry(key, 1, new int[] {in.number(0, holderLimit - 1)}));
    }
    return entries;
  }
}
