package cairn.tools.lab.text;

import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.TextFiles;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Streams a file's lines in bounded memory, and leaves out blank ones. Readers can look ahead to
 * recognise a format.
 */
public final class Lines implements AutoCloseable {
  public static final int MAX_LENGTH = 1 << 16;

  /**
   * A file is refused after this much text without a usable line, as it may be a decompression
   * bomb.
   */
  private static final int MAX_SKIPPED = 16 << 20;

  private static final int MAX_AHEAD = 200;

  private record Line(long number, String text) {}

  private final PublishedFile file;
  private final Reader reader;
  private final char[] buffer = new char[1 << 14];
  private final List<Line> ahead = new ArrayList<>();
  private int position;
  private int limit;
  private boolean afterCarriageReturn;
  private long skipped;
  private long linesRead;
  private long number;

  public Lines(PublishedFile file) {
    this.file = file;
    try {
      reader = file.openLines();
    } catch (IOException e) {
      throw TextFiles.failure(file.path(), e);
    }
  }

  /**
   * Returns the next line, or null at the end.
   *
   * @throws IllegalArgumentException if it is too long; the one after it can still be read
   */
  public @Nullable String next() {
    Line line = ahead.isEmpty() ? read() : ahead.remove(0);
    if (line == null) {
      return null;
    }
    number = line.number;
    if (line.text.length() > MAX_LENGTH) {
      throw new IllegalArgumentException(
          "the line is over the limit of " + MAX_LENGTH + " characters");
    }
    return line.text;
  }

  /** Returns the next 200 lines, or all that are left, without consuming them. */
  public List<String> peek() {
    while (ahead.size() < MAX_AHEAD) {
      Line line = read();
      if (line == null) {
        break;
      }
      ahead.add(line);
    }
    return ahead.stream().map(Line::text).toList();
  }

  /** Consumes lines that {@link #peek} has returned. */
  public void skip(int count) {
    for (int i = 0; i < count; i++) {
      number = ahead.remove(0).number;
    }
  }

  /** Returns the number of the last line that was read or skipped, counting from 1. */
  public long number() {
    return number;
  }

  public InputException error(String cause) {
    return new InputException(file.path().toString(), number, cause);
  }

  private @Nullable Line read() {
    try {
      for (String text = readRawLine(); text != null; text = readRawLine()) {
        linesRead++;
        String bare = file.decodeLine(text);
        // DOS ends a file with ^Z, and text copied from Markdown has fences round it.
        if (!bare.isBlank() && !bare.equals("\032") && !bare.startsWith("```")) {
          skipped = text.length() > MAX_LENGTH ? skipped : 0;
          return new Line(linesRead, bare);
        }
      }
      return null;
    } catch (IOException e) {
      throw TextFiles.failure(file.path(), e);
    }
  }

  private @Nullable String readRawLine() throws IOException {
    String text = null;
    while (position < limit || fill()) {
      if (afterCarriageReturn && buffer[position] == '\n') {
        position++;
      }
      int start = position;
      while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      String part = new String(buffer, start, position - start);
      // A character takes up to four bytes, so what is kept of an overlong line is still too long.
      text = text == null ? part : text.length() > 4 * MAX_LENGTH ? text : text + part;
      afterCarriageReturn = position < limit && buffer[position] == '\r';
      if (position < limit) {
        position++;
        break;
      }
    }
    return text;
  }

  private boolean fill() throws IOException {
    position = 0;
    limit = Math.max(0, reader.read(buffer));
    skipped += limit;
    if (skipped > MAX_SKIPPED) {
      throw new InputException(
          file.path().toString(),
          linesRead + 1,
          "the last %s MiB hold only blank lines, or lines over the limit of %s characters"
              .formatted(MAX_SKIPPED >> 20, MAX_LENGTH));
    }
    return limit > 0;
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw TextFiles.failure(file.path(), e);
    }
  }
}
