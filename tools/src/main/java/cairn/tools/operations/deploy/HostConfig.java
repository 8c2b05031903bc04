package cairn.tools.operations.deploy;

import cairn.forwarder.util.input.TextFiles;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.google.common.collect.ImmutableSet;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/**
 * One host's config, merged from several YAML files. Each line of the result ends in a comment with
 * the file and line that it came from, so that an error found on the host can point to the user's
 * own file.
 */
final class HostConfig {
  /**
   * A later file adds to these keys instead of replacing them, because the playbooks need the first
   * file's values.
   */
  private static final ImmutableSet<String> APPENDED_KEYS =
      ImmutableSet.of("plugins", "listen.unix");

  /**
   * The only nested section that is merged key by key. Its keys are NDN names, which keep their
   * case.
   */
  private static final String PREFIXES = "prefixes";

  /** A value or an item of a list, as YAML on one line. */
  private record Value(String yaml, String place) {}

  /** A key, which has either values or keys of its own. */
  private static final class Setting {
    final Map<String, Setting> keys = new LinkedHashMap<>();
    final List<Value> values = new ArrayList<>();
    String place = "";
    boolean isList;
  }

  private final Setting root = new Setting();

  /** Sections are merged key by key, and any other value replaces the earlier one. */
  void add(YamlNode file, String fileName) {
    merge(root, file, "", fileName);
  }

  String toYaml() {
    StringBuilder out =
        new StringBuilder("# Merged by 'cairn deploy' from the files that each line names.\n");
    write(root, "", out);
    return out.toString();
  }

  static String quoted(String text) {
    return TextNode.valueOf(text).toString();
  }

  private static void merge(Setting section, YamlNode given, String path, String fileName) {
    Set<String> seen = new HashSet<>();
    for (YamlNode.Entry entry : given.entries()) {
      String written = entry.key().text();
      String key = path.endsWith("." + PREFIXES + ".") ? written : Words.normalise(written);
      if (!seen.add(key)) {
        throw entry.key().error(Words.quote(written) + " is already given; keep one");
      }
      Setting setting = section.keys.computeIfAbsent(key, unused -> new Setting());
      setting.place = fileName + ":" + entry.key().line();
      YamlNode value = entry.value();
      boolean mayBeSection =
          path.isEmpty()
              ? !key.equals("routes") && !key.equals("neighbours")
              : key.equals(PREFIXES);
      if ((mayBeSection && value.isMap()) || (value.isEmpty() && !setting.keys.isEmpty())) {
        setting.values.clear();
        merge(setting, value, path + key + ".", fileName);
      } else {
        set(setting, value, APPENDED_KEYS.contains(path + key), fileName);
      }
    }
  }

  private static void set(Setting setting, YamlNode value, boolean adds, String fileName) {
    setting.keys.clear();
    if (!adds) {
      setting.values.clear();
    }
    setting.isList = adds || value.isList();
    for (YamlNode item : value.items()) {
      setting.values.add(new Value(flowStyle(item), fileName + ":" + item.line()));
    }
  }

  private static String flowStyle(YamlNode node) {
    if (!node.isMap() && !node.isList()) {
      return node.isEmpty() ? "null" : quoted(node.text());
    }
    StringJoiner parts =
        node.isMap() ? new StringJoiner(", ", "{", "}") : new StringJoiner(", ", "[", "]");
    if (node.isMap()) {
      node.entries()
          .forEach(each -> parts.add(quoted(each.key().text()) + ": " + flowStyle(each.value())));
    } else {
      node.items().forEach(item -> parts.add(flowStyle(item)));
    }
    if (parts.length() > TextFiles.MAX_CHARACTERS) {
      throw node.error("this is larger than a config may be; use fewer aliases");
    }
    return parts.toString();
  }

  /**
   * Writes a section. swap.yaml edits the result, so {@code strategy} and {@code eviction} must
   * each be one line, with an unquoted key and an indent of two spaces.
   */
  private static void write(Setting section, String indent, StringBuilder out) {
    section.keys.forEach(
        (key, setting) -> {
          out.append(indent).append(key.matches("[a-z][a-z-]*") ? key : quoted(key)).append(':');
          if (setting.values.isEmpty()) {
            boolean isEmptyList = setting.isList && setting.keys.isEmpty();
            out.append(isEmptyList ? " []" : "").append(" # " + setting.place + "\n");
          } else if (setting.isList) {
            out.append(" # " + setting.place + "\n");
            setting.values.forEach(item -> out.append(indent + "  -" + lineOf(item)));
          } else {
            out.append(lineOf(setting.values.get(0)));
          }
          write(setting, indent + "  ", out);
        });
  }

  private static String lineOf(Value value) {
    return " " + value.yaml() + " # " + value.place() + "\n";
  }
}
