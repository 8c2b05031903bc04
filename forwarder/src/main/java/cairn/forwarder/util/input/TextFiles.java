package cairn.forwarder.util.input;

import com.fasterxml.jackson.core.ErrorReportConfiguration;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.io.ContentReference;
import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.core.json.ByteSourceJsonBootstrapper;
import com.fasterxml.jackson.core.util.BufferRecycler;
import com.google.common.base.CharMatcher;
import com.google.common.base.Utf8;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.yaml.snakeyaml.reader.UnicodeReader;

/** Reads text files in UTF-8 or UTF-16, and explains why a file could not be read. */
public final class TextFiles {
  /** The largest file that is ever read into memory whole. */
  public static final int MAX_CHARACTERS = 32 << 20;

  private static final int BUFFER_SIZE = 1 << 16;

  private TextFiles() {}

  /** Returns the whole text, without its byte-order mark. A {@code .gz} file is decompressed. */
  public static String read(Path file) {
    try (InputStream in = gunzipped(file)) {
      byte[] bytes = readAll(file, in);
      String text = new String(bytes, charsetOf(bytes));
      int undecodable = text.indexOf('\ufffd');
      if (undecodable >= 0 && !Utf8.isWellFormed(bytes)) {
        throw new InputException(
            file.toString(),
            1L + CharMatcher.is('\n').countIn(text.substring(0, undecodable)),
            "the text is not UTF-8 or UTF-16; save the file as UTF-8");
      }
      return withoutByteOrderMark(text);
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  /** Streams a file that may be too large for {@link #read}. Pass errors to {@link #failure}. */
  public static BufferedReader open(Path file) throws IOException {
    return new BufferedReader(new UnicodeReader(gunzipped(file)));
  }

  private static InputStream gunzipped(Path file) throws IOException {
    return file.toString().endsWith(".gz") ? new GZIPInputStream(bytesOf(file)) : bytesOf(file);
  }

  /** Opens a file or a pipe. The stream is buffered and supports marks. */
  public static InputStream bytesOf(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new InputException(file, "this is a folder; name a file");
    }
    // Files.newInputStream would tell these faults apart by itself, but fails on a buffered pipe.
    file.getFileSystem().provider().checkAccess(file, AccessMode.READ);
    return new BufferedInputStream(new FileInputStream(file.toFile()), BUFFER_SIZE);
  }

  /** Reads the rest of a stream, or refuses it as soon as it passes the limit for one file. */
  public static byte[] readAll(Path file, InputStream in) throws IOException {
    int limit = (int) Math.min(MAX_CHARACTERS, Runtime.getRuntime().maxMemory() / 8);
    // The text is held as bytes and as a string, and each may be copied once.
    ValueCount.requireFreeHeap(file.toString(), 5 * Math.min(limit, file.toFile().length()));
    byte[] bytes = in.readNBytes(limit);
    if (in.read() >= 0) {
      throw new InputException(
          file,
          "the file is over the limit of "
              + (limit >> 20)
              + " MiB"
              + (limit < MAX_CHARACTERS ? ValueCount.MORE_HEAP : ""));
    }
    return bytes;
  }

  /** Returns the Unicode encoding that a text with these first bytes has. */
  public static Charset charsetOf(byte[] start) throws IOException {
    try (IOContext context =
        new IOContext(
            StreamReadConstraints.defaults(),
            StreamWriteConstraints.defaults(),
            ErrorReportConfiguration.defaults(),
            new BufferRecycler(),
            ContentReference.unknown(),
            false)) {
      return Charset.forName(
          new ByteSourceJsonBootstrapper(context, start, 0, start.length)
              .detectEncoding()
              .getJavaName());
    }
  }

  public static String withoutByteOrderMark(String text) {
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }

  /** Says in a user's words why a file could not be read. */
  public static InputException failure(Path file, IOException error) {
    String cause = "cannot read it: " + error.getMessage();
    if (error instanceof NoSuchFileException) {
      cause = "no such file; check the path";
    } else if (error instanceof EOFException) {
      cause = "the compressed file is cut short; copy it again";
    } else if (error instanceof AccessDeniedException) {
      cause = "permission denied; check who may read it";
    } else if (error instanceof CharacterCodingException) {
      cause = "the text is not UTF-8 or UTF-16; save the file as UTF-8";
    }
    return new InputException(file, cause);
  }
}
