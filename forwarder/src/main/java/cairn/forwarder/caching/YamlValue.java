package cairn.forwarder.caching;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A value in a YAML or JSON file, for use in the reader of a {@link Parameter#file}. If a value is
 * not what a method expects, the method throws an error that names the file and line.
 */
public final class YamlValue {
  private final YamlNode node;

  private YamlValue(YamlNode node) {
    this.node = node;
  }

  /** Reads a file and returns its top-level value. */
  public static YamlValue load(Path file) {
    return new YamlValue(YamlNode.load(file));
  }

  /** Throws if this mapping has a key that is not in the list. */
  public void allowKeys(List<String> keys) {
    node.section(keys);
  }

  /**
   * The value of a key, matched in any letter case. It is empty if the key is absent or has no
   * value.
   */
  public Optional<YamlValue> get(String key) {
    return find(key).filter(value -> !value.node.isEmpty());
  }

  /** The value of a key. Throws if the key is absent. */
  public YamlValue require(String key) {
    return find(key).orElseThrow(() -> error("'" + key + "' is missing; add it"));
  }

  /** A mapping's keys and values, in order. */
  public List<Map.Entry<YamlValue, YamlValue>> entries() {
    return node.entries().stream()
        .map(entry -> Map.entry(new YamlValue(entry.key()), new YamlValue(entry.value())))
        .toList();
  }

  /** A list's items. A single value counts as a list of one. */
  public List<YamlValue> items() {
    return node.items().stream().map(YamlValue::new).toList();
  }

  /**
   * Parses the value's text. The parser may throw an {@link IllegalArgumentException} with the
   * cause.
   */
  public <T> T as(Function<String, T> parser) {
    return node.as(parser);
  }

  public Name name() {
    return node.name();
  }

  public int integer(int min, int max) {
    return node.integer(min, max);
  }

  /** One of an enum's constants, written as for {@link Parameter#choice}. */
  public <E extends Enum<E>> E choice(Class<E> type) {
    return node.choice(type);
  }

  /** Makes an error that names this value's file and line, for the caller to throw. */
  public RuntimeException error(String cause) {
    return node.error(cause);
  }

  private Optional<YamlValue> find(String key) {
    return node.entries().stream()
        .filter(entry -> Words.normalise(entry.key().text()).equals(Words.normalise(key)))
        .map(entry -> new YamlValue(entry.value()))
        .findFirst();
  }
}
