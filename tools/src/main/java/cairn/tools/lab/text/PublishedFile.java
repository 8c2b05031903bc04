package cairn.tools.lab.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.util.input.TextFiles;
import com.google.common.base.Utf8;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.apache.commons.compress.archivers.ArchiveException;
import org.apache.commons.compress.archivers.ArchiveStreamFactory;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;

/**
 * A topology or trace that some other program wrote. Whatever its name, it may be compressed with
 * gzip, xz, bzip2, zstd or compress, and its text may be in UTF-8, UTF-16 or Latin-1.
 */
public final class PublishedFile {
  private static final int MAX_DECOMPRESSOR_KIB = 256 << 10;
  private static final int ARCHIVE_HEADER_BYTES = 512;

  private final Path path;
  private Charset charset = UTF_8;
  private boolean holdsLatin1;

  public PublishedFile(Path path) {
    this.path = path;
  }

  public Path path() {
    return path;
  }

  /** Returns the whole text, within the limit of {@link TextFiles#readAll}. */
  public String read() {
    try (InputStream in = bytes()) {
      byte[] bytes = TextFiles.readAll(path, in);
      charset = TextFiles.charsetOf(bytes);
      return TextFiles.withoutByteOrderMark(decode(bytes));
    } catch (IOException e) {
      throw TextFiles.failure(path, e);
    }
  }

  /** Adds a note if any of the text read so far was taken for Latin-1. */
  public void noteEncoding(Consumer<String> notes) {
    if (holdsLatin1) {
      notes.accept("text that is not UTF-8 is read as Latin-1");
    }
  }

  /** Opens the decompressed bytes. The stream supports marks. */
  public InputStream bytes() throws IOException {
    InputStream in = TextFiles.bytesOf(path);
    try {
      if (isCompressed(in)) {
        in =
            new BufferedInputStream(
                new CompressorStreamFactory(true, MAX_DECOMPRESSOR_KIB)
                    .createCompressorInputStream(in));
      }
      if (isArchive(in)) {
        throw new IOException(
            "it is an archive or a workbook; unpack it and name the file inside, or save it as CSV");
      }
      return in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  private static boolean isCompressed(InputStream in) {
    try {
      return CompressorStreamFactory.detect(in).matches("gz|xz|bzip2|zstd|z");
    } catch (CompressorException noSignature) {
      return false;
    }
  }

  private static boolean isArchive(InputStream in) throws IOException {
    // The detector swallows a decompressor's errors, so what it will look at is read here first.
    in.mark(ARCHIVE_HEADER_BYTES);
    byte[] start = in.readNBytes(ARCHIVE_HEADER_BYTES);
    in.reset();
    try {
      return ArchiveStreamFactory.detect(new ByteArrayInputStream(start)).matches("zip|tar|7z");
    } catch (ArchiveException noSignature) {
      return false;
    }
  }

  /**
   * Opens the text so that it can be split into lines, each of which must then go through {@link
   * #decodeLine}. A log holds whatever bytes its clients sent, so each line has its own encoding.
   */
  Reader openLines() throws IOException {
    InputStream in = bytes();
    in.mark(Integer.BYTES);
    charset = TextFiles.charsetOf(in.readNBytes(Integer.BYTES));
    in.reset();
    return new InputStreamReader(in, charset.equals(UTF_8) ? ISO_8859_1 : charset);
  }

  String decodeLine(String line) {
    // Files that were joined end to end have a byte-order mark at each joint.
    return TextFiles.withoutByteOrderMark(
        charset.equals(UTF_8) ? decode(line.getBytes(ISO_8859_1)) : line);
  }

  private String decode(byte[] bytes) {
    boolean isLatin1 = charset.equals(UTF_8) && !Utf8.isWellFormed(bytes);
    holdsLatin1 |= isLatin1;
    return new String(bytes, isLatin1 ? ISO_8859_1 : charset);
  }
}
