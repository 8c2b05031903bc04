package cairn.forwarder.util.input;

import java.util.List;

/**
 * One parsed YAML value. It takes a fraction of the memory of SnakeYAML's nodes, each of which also
 * keeps the text around it.
 *
 * @param text the text of a scalar, and otherwise empty
 * @param children the items of a list, or the keys and values of a mapping in turn
 * @param followsComma whether only one character parts it from the value before, as in {@code 1,5}
 */
record YamlTree(Kind kind, String text, List<YamlTree> children, int line, boolean followsComma) {
  static final YamlTree EMPTY = new YamlTree(Kind.PLAIN, "", List.of(), 0, false);

  enum Kind {
    PLAIN,
    QUOTED,
    LIST,
    MAP
  }

  /** How many levels of lists and mappings it has, which is 0 for a scalar. */
  int height() {
    return kind == Kind.LIST || kind == Kind.MAP
        ? 1 + children.stream().mapToInt(YamlTree::height).max().orElse(0)
        : 0;
  }

  /** Returns the text of a scalar without quotes, and an empty string for anything else. */
  String plainText() {
    return kind == Kind.PLAIN ? text : "";
  }
}
