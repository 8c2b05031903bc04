package cairn.forwarder.core.store.disk;

import com.google.common.base.Strings;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates, updates, scans and deletes the two files of each segment. Only the device's writer
 * thread may use it. Single records are read by {@link RecordReader}.
 */
final class SegmentFiles {
  private static final Logger LOG = LoggerFactory.getLogger(SegmentFiles.class);
  private static final String PACKETS = ".packets";
  private static final String NAMES = ".names";
  private static final Pattern FILE_NAME = Pattern.compile("(\\d{12})\\.(?:packets|names)");
  private static final int MAX_SUMMARY_BYTES = 32 << 20;
  private static final int SCAN_BYTES = 256 << 10;
  private static final int SECTOR_BYTES = 4096;

  private final Device device;
  private boolean toleratesBadSectors;
  private long badSectors;

  /**
   * Segments whose deletion failed. No erasure can reach their packets, so it has to be retried.
   */
  private final Set<Long> undeleted = new TreeSet<>();

  /** Holds the summary that was read last, so that a start makes little garbage. */
  private byte[] summaryBytes = {};

  /** The records that a scan found, and how many bytes belonged to no intact record. */
  record Scan(Summary summary, long damagedBytes) {}

  SegmentFiles(Device device) {
    this.device = device;
  }

  static String packetsFile(long number) {
    return Strings.padStart(Long.toString(number), 12, '0') + PACKETS;
  }

  static String namesFile(long number) {
    return Strings.padStart(Long.toString(number), 12, '0') + NAMES;
  }

  /** The number of the segment that a file belongs to, or -1. */
  static long numberOf(String file) {
    Matcher name = FILE_NAME.matcher(file);
    return name.matches() ? Long.parseLong(name.group(1)) : -1;
  }

  void create(SegmentHeader header) throws IOException {
    for (String file : filesOf(header.number())) {
      device.create(file);
      writeHeader(file, header);
    }
  }

  private static List<String> filesOf(long number) {
    return List.of(namesFile(number), packetsFile(number));
  }

  private void writeHeader(String file, SegmentHeader header) throws IOException {
    device.write(file, 0, header.encode(), header.size());
  }

  /**
   * Writes the header in one file, without a sync. If a power cut tears it, the other file still
   * has every erasure that was acknowledged.
   */
  void writeTombstones(SegmentHeader header) throws IOException {
    writeHeader(namesFile(header.number()), header);
  }

  /**
   * Writes and syncs the header in both files, one after the other, so that one is always whole.
   */
  void syncTombstones(SegmentHeader header) throws IOException {
    for (String file : filesOf(header.number())) {
      try {
        writeHeader(file, header);
        device.force(file);
      } catch (NoSuchFileException e) {
        LOG.debug("{} is gone, so no erased packet can come back from it", file);
      }
    }
  }

  void writeSummary(SegmentHeader header, Summary sealed) throws IOException {
    device.write(namesFile(header.number()), header.size(), sealed.array(), sealed.size());
  }

  /** If this throws, {@link #forceDeletions} tries again. */
  void delete(long number) throws IOException {
    undeleted.add(number);
    device.delete(packetsFile(number));
    device.delete(namesFile(number));
    undeleted.remove(number);
  }

  void forceDeletions() throws IOException {
    for (long number : List.copyOf(undeleted)) {
      delete(number);
    }
    device.forceFolder();
  }

  /** Reads the intact copies of a segment's header, of which there are up to two. */
  List<SegmentHeader> readHeaders(long number) throws IOException {
    long badBefore = badSectors;
    List<SegmentHeader> intact = new ArrayList<>();
    byte[] bytes = new byte[SegmentHeader.MAX_BYTES];
    for (String file : filesOf(number)) {
      SegmentHeader header =
          SegmentHeader.decode(Arrays.copyOf(bytes, salvage(file, 0, bytes, bytes.length)), number);
      if (header != null) {
        intact.add(header);
      }
    }
    if (intact.isEmpty() && badSectors > badBefore) {
      // The whole device is more likely to be failing than the first sectors of both files.
      throw new IOException("neither header of " + packetsFile(number) + " can be read");
    }
    // A power cut can leave the files of two segments under one number.
    return intact.size() == 2 && intact.get(0).salt() != intact.get(1).salt() ? List.of() : intact;
  }

  /** The number of records that the summary claims, before its checksum has been checked. */
  int claimedCount(SegmentHeader header) throws IOException {
    return Math.max(0, Math.min(header.maxRecords(), Summary.claimedCount(summaryStart(header))));
  }

  private byte[] summaryStart(SegmentHeader header) throws IOException {
    byte[] start = new byte[Summary.HEADER_BYTES];
    salvage(namesFile(header.number()), header.size(), start, start.length);
    return start;
  }

  /**
   * Reads the summary, or returns null if it is not intact. The result is valid until the next
   * call.
   */
  @Nullable Summary readSummary(SegmentHeader header) throws IOException {
    String file = namesFile(header.number());
    int size = Summary.claimedSize(summaryStart(header));
    if (size < 0 || size > MAX_SUMMARY_BYTES) {
      return null;
    }
    if (summaryBytes.length < size) {
      summaryBytes = new byte[size + size / 8];
    }
    return Summary.decode(summaryBytes, salvage(file, header.size(), summaryBytes, size));
  }

  /** Rebuilds the summary from the intact records in the first {@code length} bytes of the file. */
  Scan scan(SegmentHeader header, int length) throws IOException {
    Summary rows = new Summary(0);
    byte[] window = new byte[Math.min(length, SCAN_BYTES + RecordFormat.MAX_BYTES)];
    long endedAt = header.uptimeMillis();
    long damaged = 0;
    int offset = header.size();
    while (offset < length) {
      int base = offset;
      int end =
          salvage(
              packetsFile(header.number()), base, window, Math.min(window.length, length - base));
      ByteBuffer filled = ByteBuffer.wrap(window, 0, end);
      while (offset < length && offset - base < SCAN_BYTES) {
        StoredData found = RecordFormat.read(filled, offset - base, header.salt(), offset);
        if (found == null || found.row().ordinal() >= header.maxRecords()) {
          damaged++;
          offset++;
        } else {
          rows.add(found.row());
          endedAt = Math.max(endedAt, found.row().staleAt() - found.data().freshnessMillis());
          offset += RecordFormat.HEADER_BYTES + found.row().size();
        }
      }
    }
    return new Scan(rows.sealed(endedAt), damaged);
  }

  /**
   * Writes the summary of a segment that had to be scanned, so that the next start need not scan
   * it.
   */
  void repair(SegmentHeader header, Summary summary, boolean hasNamesFile) throws IOException {
    if (!hasNamesFile) {
      device.create(namesFile(header.number()));
    }
    writeTombstones(header);
    writeSummary(header, summary);
  }

  /** From now on, a sector that cannot be read counts as damaged instead of as a failure. */
  void tolerateBadSectors() {
    toleratesBadSectors = true;
  }

  /**
   * Reads into the array, and returns the number of bytes. A bad sector, if those are tolerated, is
   * left as zeros, which no checksum accepts.
   */
  @CanIgnoreReturnValue
  private int salvage(String file, long position, byte[] into, int length) throws IOException {
    try {
      ByteBuffer buffer = ByteBuffer.wrap(into, 0, length);
      device.read(file, position, buffer);
      return buffer.position();
    } catch (NoSuchFileException e) {
      return 0;
    } catch (IOException e) {
      rethrowUnlessBadSector(e);
      for (int done = 0; done < length; ) {
        int part = Math.min(length - done, SECTOR_BYTES - (int) ((position + done) % SECTOR_BYTES));
        Arrays.fill(into, done, done + part, (byte) 0);
        try {
          device.read(file, position + done, ByteBuffer.wrap(into, done, part));
        } catch (IOException again) {
          rethrowUnlessBadSector(again);
          badSectors++;
          Arrays.fill(into, done, done + part, (byte) 0);
        }
        done += part;
      }
      return length;
    }
  }

  /**
   * Failing to open a file, as when file descriptors have run out, says nothing about its contents.
   */
  private void rethrowUnlessBadSector(IOException failure) throws IOException {
    if (!toleratesBadSectors || failure instanceof FileSystemException) {
      throw failure;
    }
  }
}
