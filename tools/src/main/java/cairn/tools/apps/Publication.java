package cairn.tools.apps;

import cairn.forwarder.packet.Name;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One version of a file, open for serving. Segments are read from the file where it lies. Each is
 * compared with the checksum that the file's {@link VersionIndex} entry holds, so an edit can make
 * a segment unavailable, but cannot change what its name means.
 */
final class Publication implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Publication.class);

  private final Source source;
  private final Name version;
  private final long size;
  private final FileDigest digest;
  private final FileChannel content;
  private final FileChannel indexEntry;
  private boolean hasMismatch;

  /** Takes over both channels. */
  Publication(
      Source source,
      Name version,
      long size,
      FileDigest digest,
      FileChannel content,
      FileChannel indexEntry) {
    this.source = source;
    this.version = version;
    this.size = size;
    this.digest = digest;
    this.content = content;
    this.indexEntry = indexEntry;
  }

  Source source() {
    return source;
  }

  /** Returns its name, which ends in the version. */
  Name version() {
    return version;
  }

  long size() {
    return size;
  }

  FileDigest digest() {
    return digest;
  }

  /** Returns the number of segments. An empty file has one, with no content. */
  long segments() {
    return Math.max(1, (size + digest.segmentSize() - 1) / digest.segmentSize());
  }

  /** Returns whether a segment has been found to differ from what was published. */
  boolean hasMismatch() {
    return hasMismatch;
  }

  /** Returns a segment's content, unless there is no such segment or the file has changed there. */
  Optional<byte[]> read(long number) {
    if (number < 0 || number >= segments()) {
      return Optional.empty();
    }
    long start = number * digest.segmentSize();
    String problem = "the file has changed";
    try {
      byte[] bytes =
          readAt(content, start, (int) Math.min(digest.segmentSize(), size - start)).array();
      long expected = readAt(indexEntry, VersionIndex.positionOf(number), Long.BYTES).getLong();
      if (FileDigest.checksumOf(bytes, bytes.length) == expected) {
        return Optional.of(bytes);
      }
    } catch (IOException e) {
      problem = e.getMessage();
    }
    if (!hasMismatch) {
      LOG.warn("cannot serve all of {} any more: {}", version, problem);
    }
    hasMismatch = true;
    return Optional.empty();
  }

  static ByteBuffer readAt(FileChannel file, long position, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    while (bytes.hasRemaining()) {
      if (file.read(bytes, position + bytes.position()) < 0) {
        throw new EOFException("the file has become shorter");
      }
    }
    return bytes.flip();
  }

  @Override
  public void close() {
    try (content;
        indexEntry) {
      LOG.debug("closing {}", version);
    } catch (IOException e) {
      LOG.warn("cannot close {}: {}", source.path(), e.getMessage());
    }
  }
}
