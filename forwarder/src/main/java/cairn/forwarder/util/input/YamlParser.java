package cairn.forwarder.util.input;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Builds a {@link YamlTree} from SnakeYAML's events. It limits the depth, the length of a value and
 * the number of values, so that no file takes long to read or fills the heap.
 */
final class YamlParser {
  private static final int MAX_VALUE_LENGTH = 1 << 16;

  /** A long text counts as one more value for each so many characters. */
  private static final int CHARACTERS_IN_A_VALUE = 256;

  /** Text pasted from a web page has no-break spaces where YAML needs plain ones. */
  private static final Pattern NO_BREAK_LAYOUT =
      Pattern.compile("(?m)(?<=^|[-:,\\[{ ])\u00a0++|(?<!\u00a0)\u00a0++(?=$|[ #,}\\]])");

  /** What an alias stands for, and how many values and levels of nesting each use of it adds. */
  private record Anchor(YamlTree tree, long values, int height) {}

  private final String source;
  private final StreamReader scanner;
  private final Parser events;
  private final ValueCount values;
  private final Map<String, Anchor> anchors = new HashMap<>();
  private int lastScalarEnd;

  private YamlParser(String text, String source) {
    this.source = source;
    values = new ValueCount(source);
    scanner = new StreamReader(new LookAheadLimit(text));
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(TextFiles.MAX_CHARACTERS);
    events = new ParserImpl(scanner, options);
  }

  /** Parses one document. Errors name it as {@code source}. */
  static YamlTree parse(String text, String source) {
    String spaced =
        text.indexOf('\u00a0') < 0
            ? text
            : NO_BREAK_LAYOUT.matcher(text).replaceAll(run -> " ".repeat(run.group().length()));
    try {
      return new YamlParser(spaced, source).document();
    } catch (MarkedYAMLException e) {
      Mark mark = e.getProblemMark();
      throw new InputException(
          source,
          mark == null ? 0 : mark.getLine() + 1,
          "not valid YAML: "
              + e.getProblem()
              + "; check the indentation (spaces, not tabs), brackets and quotes");
    } catch (YAMLException | NumberFormatException e) {
      throw new InputException(source, 0, "not readable as YAML: " + e.getMessage());
    }
  }

  private YamlTree document() {
    events.getEvent();
    if (events.getEvent().is(Event.ID.StreamEnd)) {
      return YamlTree.EMPTY;
    }
    YamlTree root = value(0);
    events.getEvent();
    Event after = events.getEvent();
    if (!after.is(Event.ID.StreamEnd)) {
      throw new InputException(
          source, lineOf(after), "a second YAML document starts here; keep one");
    }
    return root;
  }

  private YamlTree value(int depth) {
    NodeEvent event = (NodeEvent) events.getEvent();
    if (event instanceof AliasEvent) {
      Anchor anchor = anchors.get(event.getAnchor());
      if (anchor == null) {
        throw new InputException(
            source,
            lineOf(event),
            "not valid YAML: the alias "
                + Words.quote("*" + event.getAnchor())
                + " has no complete anchor before it; if it is text, put quotes round it");
      }
      checkDepth(depth + anchor.height - 1, event);
      values.add(anchor.values, lineOf(event));
      return anchor.tree;
    }
    long before = values.count();
    YamlTree tree = event instanceof ScalarEvent text ? scalar(text) : collection(event, depth);
    values.add(1 + tree.text().length() / CHARACTERS_IN_A_VALUE, tree.line());
    if (event.getAnchor() != null) {
      anchors.put(event.getAnchor(), new Anchor(tree, values.count() - before, tree.height()));
    }
    return tree;
  }

  private YamlTree scalar(ScalarEvent event) {
    if (event.getValue().length() > MAX_VALUE_LENGTH) {
      throw tooLong(lineOf(event));
    }
    boolean followsComma = event.getStartMark().getIndex() == lastScalarEnd + 1;
    lastScalarEnd = event.getEndMark().getIndex();
    YamlTree.Kind kind = event.isPlain() ? YamlTree.Kind.PLAIN : YamlTree.Kind.QUOTED;
    return new YamlTree(kind, event.getValue(), List.of(), lineOf(event), followsComma);
  }

  private void checkDepth(int depth, Event start) {
    if (depth > YamlNode.MAX_DEPTH) {
      throw new InputException(
          source,
          lineOf(start),
          "values are nested over the limit of " + YamlNode.MAX_DEPTH + " deep");
    }
  }

  private YamlTree collection(Event start, int depth) {
    checkDepth(depth, start);
    List<YamlTree> children = new ArrayList<>();
    while (!(events.peekEvent() instanceof CollectionEndEvent)) {
      children.add(value(depth + 1));
    }
    events.getEvent();
    YamlTree.Kind kind = start.is(Event.ID.MappingStart) ? YamlTree.Kind.MAP : YamlTree.Kind.LIST;
    return new YamlTree(kind, "", List.copyOf(children), lineOf(start), false);
  }

  private static int lineOf(Event event) {
    return event.getStartMark().getLine() + 1;
  }

  private InputException tooLong(int line) {
    return new InputException(
        source,
        line,
        "a value or comment is over the limit of " + MAX_VALUE_LENGTH + " characters");
  }

  /**
   * Stops SnakeYAML within an overlong word or comment. It copies all that it has looked ahead at
   * each time it reads more, so finding the end of one would take quadratic time.
   */
  private final class LookAheadLimit extends StringReader {
    private long codePointsRead;

    LookAheadLimit(String text) {
      super(text);
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      if (codePointsRead - scanner.getIndex() > MAX_VALUE_LENGTH + buffer.length) {
        throw tooLong(scanner.getLine() + 1);
      }
      int count = super.read(buffer, offset, length);
      for (int i = offset; i < offset + count; i++) {
        codePointsRead += Character.isLowSurrogate(buffer[i]) ? 0 : 1;
      }
      return count;
    }
  }
}
