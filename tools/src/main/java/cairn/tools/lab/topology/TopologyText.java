package cairn.tools.lab.topology;

import cairn.forwarder.util.input.InputException;
import cairn.tools.lab.text.Lines;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.regex.Pattern;

/** The text of a topology file. It gives importers its lines, and makes errors that name one. */
record TopologyText(Path file, String text) {
  private static final Pattern COMMENT = Pattern.compile("(^|\\s)#.*", Pattern.DOTALL);
  private static final Splitter WORDS = Splitter.on(CharMatcher.whitespace()).omitEmptyStrings();

  static List<String> words(String line) {
    return WORDS.splitToList(line);
  }

  InputException error(int line, String cause) {
    return new InputException(file.toString(), line, cause);
  }

  /** Runs a step, and gives its {@link IllegalArgumentException} this line. */
  void at(int line, Runnable step) {
    try {
      step.run();
    } catch (IllegalArgumentException e) {
      throw error(line, String.valueOf(e.getMessage()));
    }
  }

  /** Passes each line and its number to the reader, without comments and blank lines. */
  void eachLine(ObjIntConsumer<String> reader) {
    int count = 0;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      int number = ++count;
      String written = lines.next();
      if (written.length() > Lines.MAX_LENGTH) {
        throw error(number, "the line is over the limit of " + Lines.MAX_LENGTH + " characters");
      }
      String line =
          CharMatcher.whitespace()
              .trimFrom(
                  written.contains("#") ? COMMENT.matcher(written).replaceFirst("") : written);
      if (!line.isEmpty()) {
        at(number, () -> reader.accept(line, number));
      }
    }
  }
}
