package cairn.forwarder.core.store.disk;

import java.util.Comparator;

/** Identifies one record of the log, and reads what the index knows about it. */
record LogEntry(LogSegment segment, int ordinal) {
  static final Comparator<LogEntry> OLDEST_FIRST =
      Comparator.<LogEntry>comparingLong(entry -> entry.segment.number())
          .thenComparingInt(LogEntry::ordinal);

  boolean isLive() {
    return !segment.dead.get(ordinal);
  }

  boolean isPinned() {
    return segment.pinned.get(ordinal);
  }

  /** Is false after the device has failed to read it. */
  boolean isReadable() {
    return !segment.unreadable.get(ordinal);
  }

  int size() {
    return segment.size(ordinal);
  }

  int checksum() {
    return segment.checksum(ordinal);
  }

  long staleAt() {
    return segment.staleAt(ordinal);
  }

  int offset() {
    return segment.offset(ordinal);
  }

  /** The offset at which the next record starts. */
  int end() {
    return offset() + RecordFormat.HEADER_BYTES + size();
  }
}
