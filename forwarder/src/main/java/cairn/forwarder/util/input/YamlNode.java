package cairn.forwarder.util.input;

import cairn.forwarder.packet.Name;
import com.google.common.collect.ImmutableSet;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * A place in a YAML file. Scalars stay text until asked for as something else, and every method
 * throws an {@link InputException} with the file and line.
 */
public final class YamlNode {
  public static final int MAX_DEPTH = 20;

  private static final ImmutableSet<String> EMPTY_WORDS = ImmutableSet.of("", "~", "null");

  /** Text pasted from a page has no-break spaces where YAML needs plain ones. */
  private static final Pattern NO_BREAK_LAYOUT =
      Pattern.compile("(?m)(?<=^|[-:,\\[{ ])\u00a0++|\u00a0++(?=$|[ #,}\\]])");

  /** One key of a mapping, as it was written, and its value. */
  public record Entry(YamlNode key, YamlNode value) {}

  private final String source;
  private final Path folder;
  private final String label;
  private final @Nullable Node node;

  /** The items of the list that this is in, if it is in one. */
  private List<Node> siblings = List.of();

  private YamlNode(String source, Path folder, String label, @Nullable Node node) {
    this.source = source;
    this.folder = folder;
    this.label = label;
    this.node = node;
  }

  public static YamlNode load(Path file) {
    Path folder = file.getParent();
    return parse(TextFiles.read(file), file.toString(), folder == null ? Path.of("") : folder);
  }

  /**
   * Reads text that errors call {@code source}, and whose relative paths start at {@code folder}.
   */
  public static YamlNode parse(String text, String source, Path folder) {
    LoaderOptions options = new LoaderOptions();
    options.setNestingDepthLimit(MAX_DEPTH);
    options.setCodePointLimit(TextFiles.MAX_CHARACTERS);
    String spaced =
        NO_BREAK_LAYOUT.matcher(text).replaceAll(run -> " ".repeat(run.group().length()));
    try {
      Composer composer =
          new Composer(new ParserImpl(new StreamReader(spaced), options), new Resolver(), options);
      return new YamlNode(source, folder, "", composer.getSingleNode());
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

  public int line() {
    return node == null ? 0 : node.getStartMark().getLine() + 1;
  }

  public InputException error(String cause) {
    return new InputException(source, line(), label.isEmpty() ? cause : label + ": " + cause);
  }

  /** True for an empty file, or a key with nothing after it. */
  public boolean isEmpty() {
    return node == null
        || (node instanceof ScalarNode scalar
            && scalar.isPlain()
            && EMPTY_WORDS.contains(scalar.getValue()));
  }

  public boolean isMap() {
    return node instanceof MappingNode;
  }

  public boolean isList() {
    return node instanceof SequenceNode;
  }

  public String text() {
    if (node instanceof ScalarNode scalar && !scalar.getValue().isEmpty()) {
      return scalar.getValue();
    }
    throw error(isMap() || isList() ? "expected a single value here" : "a value is missing");
  }

  /** The text through a parser that throws {@link IllegalArgumentException} with the cause. */
  public <T> T as(Function<String, T> parser) {
    try {
      return parser.apply(text());
    } catch (IllegalArgumentException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  /** Runs a step that uses this node, and gives its {@link IllegalArgumentException} this place. */
  public void check(Runnable step) {
    try {
      step.run();
    } catch (IllegalArgumentException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  public int integer(int min, int max) {
    refuse(SplitNumbers.inList(siblings, node, false));
    return as(text -> (int) Values.integer(text, min, max));
  }

  public double number(double min, double max) {
    refuse(SplitNumbers.inList(siblings, node, true));
    return as(text -> Values.number(text, min, max));
  }

  private void refuse(Optional<String> cause) {
    if (cause.isPresent()) {
      throw error(cause.get());
    }
  }

  public Duration duration() {
    return as(Values::duration);
  }

  public boolean flag() {
    return as(Values::flag);
  }

  public Name name() {
    return as(Values::name);
  }

  public <E extends Enum<E>> E choice(Class<E> type) {
    return as(text -> Values.choice(text, type));
  }

  /** A path, which if relative starts at this file's folder. */
  public Path path() {
    return as(folder::resolve);
  }

  /** A path that must exist. */
  public Path existingFile() {
    Path file = path();
    if (!Files.exists(file)) {
      throw error("no such file: " + file + "; a relative path starts at the file that holds it");
    }
    return file;
  }

  /** The items of a list. A lone value counts as a list of one. */
  public List<YamlNode> items() {
    if (node instanceof SequenceNode list) {
      return list.getValue().stream()
          .map(
              item -> {
                YamlNode child = new YamlNode(source, folder, label, item);
                child.siblings = list.getValue();
                return child;
              })
          .toList();
    }
    return isEmpty() ? List.of() : List.of(this);
  }

  /** The entries of a mapping whose keys are the user's own, and so keep their case. */
  public List<Entry> entries() {
    if (isEmpty()) {
      return List.of();
    }
    if (!(node instanceof MappingNode map)) {
      throw error("expected keys and values here, such as 'key: value'");
    }
    refuse(SplitNumbers.inMap(map.getValue()));
    List<Entry> entries = new ArrayList<>();
    Map<String, YamlNode> seen = new HashMap<>();
    for (NodeTuple tuple : map.getValue()) {
      YamlNode key = new YamlNode(source, folder, label, tuple.getKeyNode());
      YamlNode earlier = seen.put(key.text(), key);
      if (earlier != null) {
        throw key.repeats(earlier);
      }
      entries.add(new Entry(key, new YamlNode(source, folder, key.text(), tuple.getValueNode())));
    }
    return entries;
  }

  /** A mapping that may hold only these keys. */
  public YamlSection section(Keys keys) {
    return section(keys.names());
  }

  /** For keys that a plug-in chooses; those of Cairn's own files are {@link Keys}. */
  public YamlSection section(String... keys) {
    return section(List.of(keys));
  }

  public YamlSection section(Collection<String> keys) {
    return new YamlSection(this, keys);
  }

  InputException repeats(YamlNode earlier) {
    return error(
        Words.quote(text()) + " is already given on line " + earlier.line() + "; keep one");
  }
}
