package cairn.forwarder.util.input;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A mapping with a fixed set of keys, matched in any letter case with {@code -} or {@code _}. */
public final class YamlSection {
  private final YamlNode node;
  private final Map<String, YamlNode.Entry> entries = new HashMap<>();

  YamlSection(YamlNode node, Collection<String> keys) {
    this.node = node;
    for (YamlNode.Entry entry : node.entries()) {
      String key = Words.normalise(entry.key().text());
      if (!keys.contains(key)) {
        throw entry.key().error(Words.unknown("key", entry.key().text(), keys));
      }
      YamlNode.Entry earlier = entries.put(key, entry);
      if (earlier != null) {
        throw entry.key().repeats(earlier.key());
      }
    }
  }

  /** Returns the key's value. A key with nothing after it counts as absent. */
  public Optional<YamlNode> get(String key) {
    return Optional.ofNullable(entries.get(key))
        .map(YamlNode.Entry::value)
        .filter(value -> !value.isEmpty());
  }

  public YamlNode require(String key) {
    YamlNode.Entry entry = entries.get(key);
    if (entry == null) {
      throw node.error("'" + key + "' is missing; add it");
    }
    return entry.value();
  }

  /** Returns the items of the list under the key, or none if the key is absent. */
  public List<YamlNode> items(String key) {
    return get(key).map(YamlNode::items).orElse(List.of());
  }

  /** Returns the entries of the mapping under the key, or none if the key is absent. */
  public List<YamlNode.Entry> entries(String key) {
    return get(key).map(YamlNode::entries).orElse(List.of());
  }
}
