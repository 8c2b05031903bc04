package cairn.forwarder.core.store.disk;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Tlv;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Encodes and decodes a record: a header and one packet. The header starts with a <em>seal</em>, a
 * salted checksum of the record and its offset, so a scan can find the records that follow damage.
 */
final class RecordFormat {
  /** The header has the seal, the ordinal, the packet's size, its stale time and its stamp. */
  static final int HEADER_BYTES = 24;

  /** What a packet takes on disk besides its own bytes and the second copy of its name. */
  static final int OVERHEAD_BYTES = HEADER_BYTES + Summary.ROW_BYTES;

  static final int MAX_BYTES = HEADER_BYTES + Tlv.MAX_PACKET_SIZE;

  private static final int SEALED_BYTES = 36;

  private RecordFormat() {}

  static int checksum(byte[] bytes, int offset, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, offset, length);
    return (int) crc.getValue();
  }

  static int checksum(Data data) {
    return checksum(data.array(), data.offset(), data.size());
  }

  static void write(ByteBuffer out, long salt, Row row, Data data) {
    out.putInt(sealOf(salt, row)).putChar((char) row.ordinal()).putChar((char) row.size());
    out.putLong(row.staleAt()).putLong(row.stamp()).put(data.array(), data.offset(), data.size());
  }

  /**
   * Decodes the record at {@code at} in the buffer, or returns null if no intact record is there.
   *
   * @param offset the record's position in its file
   */
  static @Nullable StoredData read(ByteBuffer bytes, int at, long salt, int offset) {
    int end = bytes.limit();
    int start = at + HEADER_BYTES;
    if (start >= end || bytes.get(start) != Tlv.DATA) {
      return null;
    }
    ByteBuffer in = bytes.slice(at, HEADER_BYTES);
    int seal = in.getInt();
    int ordinal = in.getChar();
    int size = in.getChar();
    if (size > Tlv.MAX_PACKET_SIZE || size > end - start) {
      return null;
    }
    try {
      byte[] packet = new byte[size];
      bytes.get(start, packet);
      Data data = Data.decode(packet);
      Row row =
          new Row(data.name(), ordinal, offset, size, checksum(data), in.getLong(), in.getLong());
      return sealOf(salt, row) == seal ? new StoredData(data, row) : null;
    } catch (MalformedPacketException e) {
      return null;
    }
  }

  private static int sealOf(long salt, Row row) {
    ByteBuffer sealed = ByteBuffer.allocate(SEALED_BYTES).putLong(salt).putInt(row.offset());
    sealed.putChar((char) row.ordinal()).putChar((char) row.size());
    sealed.putLong(row.staleAt()).putLong(row.stamp()).putInt(row.checksum());
    return checksum(sealed.array(), 0, SEALED_BYTES);
  }
}
