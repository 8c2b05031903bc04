package cairn.tools.lab.trace;

import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.TextFiles;
import cairn.tools.lab.text.Header;
import cairn.tools.lab.text.PublishedFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads libCacheSim's binary oracleGeneral format. A record has 24 bytes, little-endian: the time
 * in seconds (4), the object's id (8), its size (4), and the position of its next request (8).
 */
final class OracleGeneral implements Table {
  private static final int RECORD_BYTES = 24;
  private static final int ID_AT = 4;
  private static final int SIZE_AT = 12;
  private static final int NEXT_REQUEST_AT = 16;
  private static final int SAMPLE_RECORDS = 100;

  private final Path path;
  private final InputStream in;
  private long number;

  OracleGeneral(PublishedFile file) throws IOException {
    path = file.path();
    in = file.bytes();
  }

  /**
   * The format has no signature. But text, and records of any other length, do not have a possible
   * position in the last field of every 24 bytes.
   */
  static boolean fits(PublishedFile file) throws IOException {
    try (InputStream in = file.bytes()) {
      ByteBuffer start = littleEndian(in.readNBytes(SAMPLE_RECORDS * RECORD_BYTES));
      int records = start.limit() / RECORD_BYTES;
      return records > 0
          && IntStream.range(0, records)
              .allMatch(i -> isPosition(start.getLong(i * RECORD_BYTES + NEXT_REQUEST_AT)));
    }
  }

  /** An object that is never requested again has -1 or the largest long. */
  private static boolean isPosition(long next) {
    return next == -1 || next == Long.MAX_VALUE || (next > 0 && next < 1L << 40);
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public String format() {
    return "libCacheSim's oracleGeneral";
  }

  @Override
  public Header header() {
    return new Header(List.of("time", "name", "size"));
  }

  @Override
  public @Nullable List<String> next() {
    try {
      ByteBuffer record = littleEndian(in.readNBytes(RECORD_BYTES));
      if (record.limit() == 0) {
        return null;
      }
      number++;
      if (record.limit() < RECORD_BYTES || !isPosition(record.getLong(NEXT_REQUEST_AT))) {
        throw new InputException(
            path,
            "record "
                + number
                + " of this oracleGeneral trace is cut short or damaged; copy it again");
      }
      return List.of(
          Integer.toUnsignedString(record.getInt(0)),
          Long.toUnsignedString(record.getLong(ID_AT)),
          Integer.toUnsignedString(record.getInt(SIZE_AT)));
    } catch (IOException e) {
      throw TextFiles.failure(path, e);
    }
  }

  @Override
  public long line() {
    return number;
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw TextFiles.failure(path, e);
    }
  }
}
