package cairn.tools.apps;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import com.google.common.hash.HashCode;
import com.google.common.hash.Hashing;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/**
 * The mark that {@code cairn put} adds to the MetaInfo of each packet of a file. Segments with
 * equal marks belong together, so a consumer can refuse a segment of another file that was
 * published under the same name before it has written any of it. Other NDN programs skip the mark.
 *
 * @param sha256 the SHA-256 of the checksums of all segments, in order. That is several times
 *     quicker to make than the SHA-256 of the content
 * @param segmentSize the bytes of content in each segment but the last
 */
record FileDigest(HashCode sha256, int segmentSize) {
  /** A non-critical TLV type, from the range that NDN leaves to applications. */
  private static final int TYPE = 202;

  private static final int LENGTH = Tlv.DIGEST_SIZE + Character.BYTES;

  /** Returns the packet's mark, if it has one. */
  static Optional<FileDigest> of(Data data) {
    TlvReader fields = data.fields();
    TlvReader metaInfo = fields.find(Tlv.META_INFO) ? fields.children() : null;
    if (metaInfo == null || !metaInfo.find(TYPE) || metaInfo.length() != LENGTH) {
      return Optional.empty();
    }
    byte[] value = metaInfo.value();
    return Optional.of(
        new FileDigest(
            HashCode.fromBytes(Arrays.copyOf(value, Tlv.DIGEST_SIZE)),
            ByteBuffer.wrap(value).getChar(Tlv.DIGEST_SIZE)));
  }

  /** Returns a segment's checksum. It shows changes and accidents; signatures show forgeries. */
  static long checksumOf(byte[] segment, int length) {
    return Hashing.farmHashFingerprint64().hashBytes(segment, 0, length).asLong();
  }

  byte[] encode() {
    return new TlvWriter().raw(sha256.asBytes()).fixed(segmentSize, Character.BYTES).wrap(TYPE);
  }
}
