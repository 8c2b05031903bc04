package cairn.tools.apps;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import com.google.common.hash.HashCode;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.common.io.Closeables;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Chooses the version of each published name, and remembers it on disk so that it outlasts the
 * process. A name keeps its version while its segments stay the same, and gets a higher one when
 * they change.
 *
 * <p>Each name has one file, its entry: a {@link Header}, and then a checksum for each segment. A
 * published file is read in full only when its {@link Source.Stamp} is not the one in the header.
 * An entry is replaced atomically, so several threads and processes may share the index.
 */
final class VersionIndex {
  private static final Logger LOG = LoggerFactory.getLogger(VersionIndex.class);

  /** A version looks like a time in microseconds. Its last six digits come from the content. */
  private static final long VERSIONS_PER_SECOND = 1_000_000;

  /** The most that a segment takes beside its name, content, SignatureInfo and signature. */
  private static final int PACKET_OVERHEAD = 112;

  /** The size of an RSA-4096 signature. */
  private static final int MAX_SIGNATURE_SIZE = 512;

  /**
   * The start of an entry.
   *
   * @param stamp a hash of the file's stamp and the settings, to tell whether to read the file
   *     again
   * @param fingerprint a hash of the content and the settings, to tell whether the version changes
   */
  private record Header(long stamp, long fingerprint, long version, long size, HashCode sha256) {
    /** "CairnPb1" in ASCII. An entry that starts otherwise is ignored. */
    static final long FORMAT = 0x436169726e506231L;

    static final int BYTES = 5 * Long.BYTES + Tlv.DIGEST_SIZE;

    static Optional<Header> read(FileChannel entry) throws IOException {
      ByteBuffer in = entry.size() < BYTES ? null : Publication.readAt(entry, 0, BYTES);
      if (in == null || in.getLong() != FORMAT) {
        return Optional.empty();
      }
      byte[] sha256 = new byte[Tlv.DIGEST_SIZE];
      in.get(sha256);
      return Optional.of(
          new Header(
              in.getLong(), in.getLong(), in.getLong(), in.getLong(), HashCode.fromBytes(sha256)));
    }

    ByteBuffer encode() {
      ByteBuffer out = ByteBuffer.allocate(BYTES).putLong(FORMAT).put(sha256.asBytes());
      return out.putLong(stamp).putLong(fingerprint).putLong(version).putLong(size).flip();
    }
  }

  private final Path folder;
  private final int maxSegmentSize;
  private final Signer signer;

  /**
   * Another segment size or signer also makes a new version. Stores would otherwise answer with a
   * mixture of old and new packets.
   */
  VersionIndex(Path folder, int maxSegmentSize, Signer signer) {
    this.folder = folder;
    this.maxSegmentSize = maxSegmentSize;
    this.signer = signer;
  }

  static long positionOf(long segment) {
    return Header.BYTES + segment * Long.BYTES;
  }

  /**
   * Opens the source's current version. If its name ends in a version, that one is used.
   *
   * @param mustRead whether to read the content even if its stamp is unchanged
   * @param progress is told the share that has been read
   * @return nothing if the source changed while it was being read
   */
  Optional<Publication> open(Source source, boolean mustRead, DoubleConsumer progress)
      throws IOException {
    int segmentSize = segmentSizeFor(source.name());
    String key = Hashing.sha256().hashBytes(source.name().toBytes()).toString();
    Path file = Files.createDirectories(folder.resolve(key.substring(0, 2))).resolve(key);
    source.awaitNextTick();
    // Both channels are closed here unless a Publication takes them over.
    FileChannel content = source.opener().open();
    FileChannel entry = null;
    Publication publication = null;
    try {
      entry = Files.exists(file) ? FileChannel.open(file) : null;
      Header header = entry == null ? null : Header.read(entry).orElse(null);
      if (entry == null
          || header == null
          || mustRead
          || header.stamp != hashOf(source.stamp(), segmentSize)) {
        Closeables.close(entry, false);
        Path part = Files.createTempFile(file.getParent(), null, ".part");
        try {
          entry = FileChannel.open(part, StandardOpenOption.READ, StandardOpenOption.WRITE);
          header = write(source, content, entry, header, progress);
          if (!source.isUnchanged()) {
            return Optional.empty();
          }
          Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
          Files.deleteIfExists(part);
        }
      }
      Name version =
          Names.endsInVersion(source.name())
              ? source.name()
              : source.name().appendNumber(Tlv.VERSION, header.version);
      FileDigest digest = new FileDigest(header.sha256, segmentSize);
      publication = new Publication(source, version, header.size, digest, content, entry);
      return Optional.of(publication);
    } finally {
      if (publication == null) {
        Closeables.close(content, true);
        Closeables.close(entry, true);
      }
    }
  }

  /** Reads the whole content, and writes a new entry for it. */
  private Header write(
      Source source,
      FileChannel content,
      FileChannel entry,
      @Nullable Header previous,
      DoubleConsumer progress)
      throws IOException {
    int segmentSize = segmentSizeFor(source.name());
    double expectedSize = (double) content.size();
    InputStream in = new BufferedInputStream(Channels.newInputStream(content), 1 << 17);
    DataOutputStream checksums =
        new DataOutputStream(
            new BufferedOutputStream(Channels.newOutputStream(entry.position(Header.BYTES))));
    Hasher whole = Hashing.sha256().newHasher();
    byte[] segment = new byte[segmentSize];
    long size = 0;
    int length = in.readNBytes(segment, 0, segmentSize);
    do {
      long checksum = FileDigest.checksumOf(segment, length);
      whole.putLong(checksum);
      checksums.writeLong(checksum);
      size += length;
      progress.accept((double) size / expectedSize);
      length = in.readNBytes(segment, 0, segmentSize);
    } while (length > 0);
    checksums.flush();
    HashCode sha256 = whole.hash();
    long fingerprint = hashOf(sha256, segmentSize);
    long version = versionOf(source, fingerprint, previous);
    Header header =
        new Header(hashOf(source.stamp(), segmentSize), fingerprint, version, size, sha256);
    entry.write(header.encode(), 0);
    return header;
  }

  /**
   * A new version is made from the file's modification time and its content. So if the index is
   * lost, or another host publishes a copy, the same file tends to get the same version and another
   * file does not.
   */
  private static long versionOf(Source source, long fingerprint, @Nullable Header previous) {
    if (previous != null && previous.fingerprint == fingerprint) {
      return previous.version;
    } else if (previous != null && Names.endsInVersion(source.name())) {
      LOG.warn(
          "{} was published before with other packets, which stores may still hold; use a new version",
          source.name());
    }
    long modified =
        Math.min(source.stamp().modified().getEpochSecond(), Instant.now().getEpochSecond());
    long earliest = previous == null ? 0 : previous.version / VERSIONS_PER_SECOND + 1;
    return Math.max(modified, earliest) * VERSIONS_PER_SECOND
        + Math.floorMod(fingerprint, VERSIONS_PER_SECOND);
  }

  /** Hashes a value's text together with the settings that shape the packets. */
  private long hashOf(Object value, int segmentSize) {
    Hasher hasher = Hashing.sha256().newHasher().putString(value.toString(), UTF_8);
    return hasher.putInt(segmentSize).putBytes(signer.info().toBytes()).hash().asLong();
  }

  /** A long name or a large signature leaves less room for content. */
  private int segmentSizeFor(Name name) throws IOException {
    int signature = signer.equals(Signer.DIGEST) ? Tlv.DIGEST_SIZE : MAX_SIGNATURE_SIZE;
    int room =
        Tlv.MAX_PACKET_SIZE - PACKET_OVERHEAD - name.byteSize() - signer.info().size() - signature;
    // The metadata packet holds the name once more, as its content.
    if (room < name.byteSize() + PACKET_OVERHEAD) {
      throw new IOException("its NDN name is too long for a packet");
    }
    return Math.min(maxSegmentSize, room);
  }
}
