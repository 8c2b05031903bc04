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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A value in a YAML file, with its place. A scalar stays text until it is asked for as a number or
 * some other type. Every method reports a fault as an {@link InputException} with the file and
 * line.
 */
public final class YamlNode {
  public static final int MAX_DEPTH = 20;

  private static final ImmutableSet<String> EMPTY_WORDS = ImmutableSet.of("", "~", "null");

  /** One key of a mapping, as it was written, and its value. */
  public record Entry(YamlNode key, YamlNode value) {}

  private final String source;
  private final Path folder;

  /** The key that this value stands under, with which its errors begin. */
  private final String label;

  private final YamlTree node;

  /** The items of the list that holds this value, if one does, and this value's index there. */
  private List<YamlTree> siblings = List.of();

  private int index;

  private YamlNode(String source, Path folder, String label, YamlTree node) {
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
    return new YamlNode(source, folder, "", YamlParser.parse(text, source));
  }

  /**
   * Parses YAML that is not in a file, such as an option's value. Relative paths in it start at the
   * working folder, and errors name {@code source} as their place.
   */
  public static YamlNode parse(String text, String source) {
    return parse(text, source, Path.of(""));
  }

  public int line() {
    return node.line();
  }

  public InputException error(String cause) {
    return new InputException(source, line(), label.isEmpty() ? cause : label + ": " + cause);
  }

  /** Whether this is an empty file, or a key with nothing after it. */
  public boolean isEmpty() {
    return node.kind() == YamlTree.Kind.PLAIN && EMPTY_WORDS.contains(node.text());
  }

  public boolean isMap() {
    return node.kind() == YamlTree.Kind.MAP;
  }

  public boolean isList() {
    return node.kind() == YamlTree.Kind.LIST;
  }

  public String text() {
    if (!node.text().isEmpty()) {
      return node.text();
    }
    throw error(isMap() || isList() ? "expected a single value here" : "a value is missing");
  }

  /** Parses the text. The message of an {@link IllegalArgumentException} gets this place. */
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
    refuse(SplitNumbers.inList(siblings, index, false));
    return as(text -> (int) Values.integer(text, min, max));
  }

  public double number(double min, double max) {
    refuse(SplitNumbers.inList(siblings, index, true));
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

  public Duration durationOfAtLeast(Duration least) {
    if (duration().compareTo(least) < 0) {
      throw error("this is too short; the least is " + Values.format(least));
    }
    return duration();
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

  /** Reads a path. A relative one starts at this file's folder. */
  public Path path() {
    return as(folder::resolve);
  }

  /** Reads a path that must exist. */
  public Path existingFile() {
    Path file = path();
    if (!Files.exists(file)) {
      throw error("no such file: " + file + "; a relative path starts at the file that holds it");
    }
    return file;
  }

  /** Returns the items of a list. A lone value counts as a list of one. */
  public List<YamlNode> items() {
    if (isList()) {
      return IntStream.range(0, node.children().size()).mapToObj(this::item).toList();
    }
    return isEmpty() ? List.of() : List.of(this);
  }

  private YamlNode item(int at) {
    YamlNode item = new YamlNode(source, folder, label, node.children().get(at));
    item.siblings = node.children();
    item.index = at;
    return item;
  }

  /** Returns the entries of a mapping whose keys are the user's own, and so keep their case. */
  public List<Entry> entries() {
    if (isEmpty()) {
      return List.of();
    }
    if (!isMap()) {
      throw error("expected keys and values here, such as 'key: value'");
    }
    List<YamlTree> keysAndValues = node.children();
    refuse(SplitNumbers.inMap(keysAndValues));
    List<Entry> entries = new ArrayList<>();
    Map<String, YamlNode> seen = new HashMap<>();
    for (int i = 0; i < keysAndValues.size(); i += 2) {
      YamlNode key = new YamlNode(source, folder, label, keysAndValues.get(i));
      YamlNode earlier = seen.put(key.text(), key);
      if (earlier != null) {
        throw key.repeats(earlier);
      }
      entries.add(
          new Entry(key, new YamlNode(source, folder, key.text(), keysAndValues.get(i + 1))));
    }
    return entries;
  }

  /** Reads a mapping that may hold only these keys. */
  public YamlSection section(Keys keys) {
    return section(keys.names());
  }

  /**
   * Reads a mapping whose keys a plug-in defines. Cairn's own files declare theirs as {@link Keys}.
   */
  public YamlSection section(String... keys) {
    return section(List.of(keys));
  }

  public YamlSection section(Collection<String> keys) {
    return new YamlSection(this, keys);
  }

  /** Returns a copy of this mapping in which the key has that value, or is absent if it is null. */
  public YamlNode with(String key, @Nullable YamlNode value) {
    List<YamlTree> children = new ArrayList<>();
    for (Entry entry : entries()) {
      if (!Words.normalise(entry.key.text()).equals(Words.normalise(key))) {
        children.addAll(List.of(entry.key.node, entry.value.node));
      }
    }
    if (value != null) {
      children.add(new YamlTree(YamlTree.Kind.PLAIN, key, List.of(), value.line(), false));
      children.add(value.node);
    }
    return holding(YamlTree.Kind.MAP, children);
  }

  /** Returns a list of this one's items, in which the item at that index is replaced. */
  public YamlNode withItem(int at, YamlNode value) {
    List<YamlTree> children = new ArrayList<>(items().stream().map(item -> item.node).toList());
    children.set(at, value.node);
    return holding(YamlTree.Kind.LIST, children);
  }

  /** Returns the long form of a scalar, such as <code>{name: lce}</code>, or else this value. */
  public YamlNode asMap(String key) {
    return isMap() || isList() ? this : emptyMap().with(key, isEmpty() ? null : this);
  }

  /** Returns a mapping with no keys, at this value's place. */
  public YamlNode emptyMap() {
    return holding(YamlTree.Kind.MAP, List.of());
  }

  private YamlNode holding(YamlTree.Kind kind, List<YamlTree> children) {
    return new YamlNode(source, folder, label, new YamlTree(kind, "", children, line(), false));
  }

  /** Returns the value on one line, without quotes. */
  @Override
  public String toString() {
    if (isMap()) {
      return entries().stream()
          .map(entry -> entry.key + ": " + entry.value)
          .collect(Collectors.joining(", ", "{", "}"));
    }
    return isList() ? items().toString() : node.text();
  }

  InputException repeats(YamlNode earlier) {
    return error(
        Words.quote(text()) + " is already given on line " + earlier.line() + "; keep one");
  }
}
