package cairn.tools.lab.text;

import cairn.forwarder.util.input.TextFiles;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.z.ZCompressorInputStream;

/**
 * A text file that some other program wrote. It may be compressed with gzip, xz, bzip2, zstd or
 * compress, whatever its name, and may hold Latin-1.
 */
public final class PublishedFile {
  private static final int TAR_MAGIC_AT = 257;
  private static final int MAX_WINDOW_BITS = 31;
  private static final int MAX_MEMORY_KIB = 1 << 20;

  private final Path path;
  private boolean holdsLatin1;

  public PublishedFile(Path path) {
    this.path = path;
  }

  public Path path() {
    return path;
  }

  /** The whole text, of at most {@link TextFiles#MAX_CHARACTERS}. */
  public String read() {
    try (BufferedReader reader = open()) {
      return TextFiles.readAll(path, reader);
    } catch (IOException e) {
      throw TextFiles.failure(path, e);
    }
  }

  /** Whether any of what was read so far was not UTF-8. */
  public boolean holdsLatin1() {
    return holdsLatin1;
  }

  /** Tells what was assumed about the text read so far. */
  public void noteEncoding(Consumer<String> notes) {
    if (holdsLatin1) {
      notes.accept("bytes that are not UTF-8 are read as Latin-1");
    }
  }

  BufferedReader open() throws IOException {
    return TextFiles.openLeniently(path, PublishedFile::unpack, () -> holdsLatin1 = true);
  }

  private static InputStream unpack(InputStream in) throws IOException {
    in.mark(2 * TAR_MAGIC_AT);
    String start = new String(in.readNBytes(2 * TAR_MAGIC_AT), StandardCharsets.ISO_8859_1);
    in.reset();
    if (start.startsWith("PK\3\4") || start.startsWith("ustar", TAR_MAGIC_AT)) {
      throw new IOException("it is a zip or tar archive; unpack it, and name the file inside");
    }
    if (start.startsWith("\u00fd7zXZ\0")) {
      return XZCompressorInputStream.builder()
          .setInputStream(in)
          .setDecompressConcatenated(true)
          .setMemoryLimitKiB(MAX_MEMORY_KIB)
          .get();
    }
    if (start.matches("(?s)BZh[1-9](1AY&SY|\027rE8P).*")) {
      return new BZip2CompressorInputStream(in, true);
    }
    // Parallel zstd begins with a frame that readers skip.
    if (start.startsWith("(\u00b5/\u00fd") || start.startsWith("P*M\030")) {
      return new ZstdInputStreamNoFinalizer(in).setLongMax(MAX_WINDOW_BITS);
    }
    return start.startsWith("\037\u009d") ? new ZCompressorInputStream(in, MAX_MEMORY_KIB) : in;
  }
}
