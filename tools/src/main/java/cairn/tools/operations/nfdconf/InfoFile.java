package cairn.tools.operations.nfdconf;

import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.TextFiles;
import cairn.forwarder.util.input.Words;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses Boost's INFO format, which {@code nfd.conf} is written in. Each line has a key and an
 * optional value, braces enclose a key's children, and ';' starts a comment.
 */
final class InfoFile {
  private static final int MAX_DEPTH = 20;
  private static final Pattern TOKEN =
      Pattern.compile("\"((?:[^\"\\\\]++|\\\\.)*+)\"|;.*|[{}]|(?:[^\\h\\s;\"{}]|\\{[\\d,]+})++|\"");

  private final Path file;
  private final Deque<InfoNode> open = new ArrayDeque<>();
  private @Nullable InfoNode last;
  private boolean awaitsValue;
  private int line;

  private InfoFile(Path file) {
    this.file = file;
  }

  static InfoNode read(Path file) {
    return new InfoFile(file).parse();
  }

  private InfoNode parse() {
    InfoNode root = new InfoNode(file);
    open.push(root);
    TextFiles.read(file).lines().forEach(this::parseLine);
    if (open.size() > 1) {
      line = open.element().line;
      throw error(Words.quote(open.element().key) + " is never closed; add its '}'");
    }
    return root;
  }

  private void parseLine(String text) {
    line++;
    if (text.strip().startsWith("#")) {
      throw error(
          text.strip().startsWith("#include")
              ? "#include is not followed; paste that file here"
              : "a comment starts with ';'");
    }
    boolean continues = awaitsValue;
    for (Matcher token = TOKEN.matcher(text); token.find() && !token.group().startsWith(";"); ) {
      continues = token.group().equals("\\");
      if (continues) {
        awaitsValue = true;
      } else {
        take(token.group(), token.group(1));
      }
    }
    awaitsValue &= continues;
  }

  private void take(String token, @Nullable String quoted) {
    switch (token) {
      case "\"" -> throw error("a quote is never closed");
      case "{" -> {
        if (last == null || open.size() > MAX_DEPTH) {
          throw error(last == null ? "'{' has no key before it" : "the braces are nested too deep");
        }
        last.hasBraces = true;
        open.push(last);
        endEntry();
      }
      case "}" -> {
        if (open.size() == 1) {
          throw error("'}' has nothing to close; remove it");
        }
        open.pop();
        endEntry();
      }
      default -> takeWord((quoted == null ? token : quoted).replaceAll("\\\\([\"\\\\])", "$1"));
    }
  }

  private void takeWord(String word) {
    if (last != null && awaitsValue) {
      last.value += word;
      awaitsValue = false;
    } else {
      last = open.element().add(word, line);
      awaitsValue = true;
    }
  }

  private void endEntry() {
    last = null;
    awaitsValue = false;
  }

  private InputException error(String cause) {
    return new InputException(file.toString(), line, cause);
  }
}
