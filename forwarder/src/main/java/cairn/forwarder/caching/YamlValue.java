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
 * A value in a YAML or JSON file, for the reader of a {@link Parameter#file}. Whatever is not as
 * expected throws an error that names the file and line.
 */
public final class YamlValue {
  private final YamlNode node;

  private YamlValue(YamlNode node) {
    this.node = node;
  }

  /** The whole file. */
  public static YamlValue load(Path file) {
    return new YamlValue(YamlNode.load(file));
  }

  /** Refuses a mapping with other keys than these. */
  public void allowKeys(List<String> keys) {
    node.section(keys);
  }

  /** The value of a key, in any letter case; empty if it is absent or has nothing after it. */
  public Optional<YamlValue> get(String key) {
    return find(key).filter(value -> !value.node.isEmpty());
  }

  /** The value of a key that must be there. */
  public YamlValue require(String key) {
    return find(key).orElseThrow(() -> error("'" + key + "' is missing; add it"));
  }

  /** A mapping's keys and values, in order. */
  public List<Map.Entry<YamlValue, YamlValue>> entries() {
    return node.entries().stream()
        .map(entry -> Map.entry(new YamlValue(entry.key()), new YamlValue(entry.value())))
        .toList();
  }

  /** A list's items. A lone value is a list of one. */
  public List<YamlValue> items() {
    return node.items().stream().map(YamlValue::new).toList();
  }

  /** The text, through a parser that may throw {@link IllegalArgumentException} with the cause. */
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

  /** An error at this place, to be thrown. */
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
