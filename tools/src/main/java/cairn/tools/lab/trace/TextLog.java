package cairn.tools.lab.trace;

import cairn.tools.lab.text.Header;
import cairn.tools.lab.text.Lines;
import org.jspecify.annotations.Nullable;

/** A table that is read from lines of text. */
abstract class TextLog implements Table {
  final Lines lines;
  final Header header;
  private final String format;

  TextLog(Lines lines, String format, Header header) {
    this.lines = lines;
    this.format = format;
    this.header = header;
  }

  @Override
  public final String format() {
    return format;
  }

  @Override
  public final Header header() {
    return header;
  }

  /** Returns the next line that is not a comment, without surrounding space, or null at the end. */
  final @Nullable String nextLine() {
    String line = lines.next();
    while (line != null && line.stripLeading().startsWith("#")) {
      line = lines.next();
    }
    return line == null ? null : line.strip();
  }

  @Override
  public final long line() {
    return lines.number();
  }

  @Override
  public final void close() {
    lines.close();
  }
}
