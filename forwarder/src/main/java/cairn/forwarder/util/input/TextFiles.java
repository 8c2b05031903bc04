package cairn.forwarder.util.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;

/** Opens text files however they were saved: gzipped or not, in UTF-8 or UTF-16, marked or not. */
public final class TextFiles {
  /** The most characters that {@link #read} takes from one file. */
  public static final int MAX_CHARACTERS = 32 << 20;

  private static final int BUFFER_SIZE = 1 << 16;

  private TextFiles() {}

  /** Takes off a layer of compression. */
  public interface Unpacker {
    /** The stream itself, which supports marks, if it is not compressed. */
    InputStream unpack(InputStream in) throws IOException;
  }

  /** A reader past any byte-order mark. Pass what it throws to {@link #failure}. */
  public static BufferedReader open(Path file) throws IOException {
    return open(file, in -> in, UTF_8.newDecoder());
  }

  /** Also unpacks more than gzip, and reads what is not UTF-8 as Latin-1, telling when it does. */
  public static BufferedReader openLeniently(Path file, Unpacker unpacker, Runnable onLatin1)
      throws IOException {
    return open(file, unpacker, new LenientUtf8(onLatin1));
  }

  private static BufferedReader open(Path file, Unpacker unpacker, CharsetDecoder utf8)
      throws IOException {
    if (Files.isDirectory(file)) {
      throw new InputException(file.toString(), 0, "this is a folder; name a file");
    }
    InputStream in =
        buffered(
            new FilterInputStream(Files.newInputStream(file)) {
              @Override
              public int available() {
                // Asking the file fails when it is a pipe, and at 0 gzip would drop further
                // members.
                return 1;
              }
            });
    try {
      if (peek(in) == 0x1f8b) {
        in = buffered(new GZIPInputStream(in, BUFFER_SIZE));
      }
      in = buffered(unpacker.unpack(in));
      Charset charset = charsetOf(peek(in));
      BufferedReader reader =
          new BufferedReader(
              new InputStreamReader(in, charset.equals(UTF_8) ? utf8 : charset.newDecoder()));
      reader.mark(1);
      if (reader.read() != '\ufeff') {
        reader.reset();
      }
      return reader;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  private static InputStream buffered(InputStream in) {
    return in instanceof BufferedInputStream ? in : new BufferedInputStream(in, BUFFER_SIZE);
  }

  /** The whole file, of at most {@link #MAX_CHARACTERS}. */
  public static String read(Path file) {
    try (BufferedReader reader = open(file)) {
      return readAll(file, reader);
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  /** The rest of a file that is open, within the same limit. */
  public static String readAll(Path file, Reader reader) throws IOException {
    StringBuilder text = new StringBuilder();
    char[] chunk = new char[BUFFER_SIZE];
    for (int count = reader.read(chunk); count >= 0; count = reader.read(chunk)) {
      if (text.append(chunk, 0, count).length() > MAX_CHARACTERS) {
        throw new InputException(file.toString(), 0, "the file is over the limit of 32 MiB");
      }
    }
    return text.toString();
  }

  /** Says in a user's words why a file could not be read. */
  public static InputException failure(Path file, IOException error) {
    if (error instanceof CharacterCodingException) {
      return new InputException(
          file.toString(),
          firstUndecodableLine(file),
          "the text is not UTF-8 or UTF-16; save the file as UTF-8");
    }
    String cause = "cannot read it: " + error.getMessage();
    if (error instanceof NoSuchFileException) {
      cause = "no such file; check the path";
    } else if (error instanceof EOFException) {
      cause = "the compressed file is cut short; copy it again";
    } else if (error instanceof AccessDeniedException) {
      cause = "permission denied; check who may read it";
    }
    return new InputException(file.toString(), 0, cause);
  }

  private static long firstUndecodableLine(Path file) {
    try (InputStream raw = new BufferedInputStream(Files.newInputStream(file));
        Reader reader =
            new BufferedReader(
                new InputStreamReader(
                    peek(raw) == 0x1f8b ? new GZIPInputStream(raw) : raw, UTF_8))) {
      long line = 1;
      for (int c = reader.read(); c >= 0; c = reader.read()) {
        if (c == '\ufffd') {
          return line;
        }
        line += c == '\n' ? 1 : 0;
      }
      return 0;
    } catch (IOException e) {
      return 0;
    }
  }

  private static int peek(InputStream in) throws IOException {
    in.mark(2);
    int first = in.read();
    int second = in.read();
    in.reset();
    return second < 0 ? -1 : first << 8 | second;
  }

  private static Charset charsetOf(int firstTwoBytes) {
    if (firstTwoBytes == 0xfeff || firstTwoBytes >> 8 == 0) {
      return StandardCharsets.UTF_16BE;
    }
    return firstTwoBytes == 0xfffe || (firstTwoBytes & 0xff) == 0
        ? StandardCharsets.UTF_16LE
        : UTF_8;
  }
}
