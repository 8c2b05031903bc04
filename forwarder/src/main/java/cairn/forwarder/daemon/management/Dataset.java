package cairn.forwarder.daemon.management;

import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * One version of a status dataset, cut into segments. A large table is encoded lazily: its records
 * are read only a few segments ahead of the segment that was last asked for.
 */
final class Dataset {
  /** Reading this many segments ahead lets a short dataset give its FinalBlockId at once. */
  private static final int READ_AHEAD = 4;

  /** How many segments of a lazy dataset are kept, in case they are asked for again. */
  private static final int MAX_KEPT_SEGMENTS = 1024;

  /** The id of the only face that may fetch its segments, or {@link Datasets#ANY_READER}. */
  final long reader;

  long lastUsed;

  private final Name versioned;
  private final int segmentSize;
  private final Iterator<byte[]> records;
  private final NavigableMap<Integer, byte[]> full = new TreeMap<>();
  private final TlvWriter filling = new TlvWriter();
  private final NavigableSet<Integer> wanted = new TreeSet<>();
  private int fillingNumber;

  Dataset(Name versioned, long reader, int segmentSize, Iterator<byte[]> records) {
    this.reader = reader;
    this.versioned = versioned;
    this.segmentSize = segmentSize;
    this.records = records;
  }

  long bytes() {
    return (long) full.size() * segmentSize + filling.size();
  }

  void want(int segment) {
    wanted.add(segment);
    if (wanted.size() > MAX_KEPT_SEGMENTS) {
      wanted.pollLast();
    }
  }

  /** Reads one more record. It returns false if the wanted segments are already complete. */
  boolean readRecord() {
    if (fillingNumber - READ_AHEAD > wanted.last() || !records.hasNext()) {
      return false;
    }
    append(records.next());
    while (full.size() > MAX_KEPT_SEGMENTS && full.firstKey() < wanted.first()) {
      full.pollFirstEntry();
    }
    return true;
  }

  /** A segment is closed only when more follows it, so the one being filled is always the last. */
  void append(byte[] content) {
    for (int from = 0; from < content.length; ) {
      if (filling.size() == segmentSize) {
        full.put(fillingNumber++, filling.toBytes());
        filling.clear();
      }
      int length = Math.min(content.length - from, segmentSize - filling.size());
      filling.raw(content, from, length);
      from += length;
    }
  }

  /**
   * Returns the wanted segments that exist. Call it once {@link #readRecord} has returned false.
   */
  List<DataBuilder> takeWanted() {
    List<DataBuilder> segments = new ArrayList<>();
    for (int number : wanted) {
      byte[] content = number == fillingNumber ? filling.toBytes() : full.get(number);
      if (content != null) {
        DataBuilder segment = new DataBuilder(versioned.appendNumber(Tlv.SEGMENT, number));
        segments.add(segment.content(content));
        if (!records.hasNext()) {
          segment.finalSegment(fillingNumber);
        }
      }
    }
    wanted.clear();
    return segments;
  }
}
