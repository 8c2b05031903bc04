package cairn.tools.operations.nfdconf;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A key of an {@code nfd.conf}, with its value and what is in its braces. */
final class InfoNode {
  final String key;
  final int line;
  final List<InfoNode> children = new ArrayList<>();
  String value = "";
  boolean hasBraces;

  private final Path file;
  private final String path;

  InfoNode(Path file) {
    this(file, "", "", 0);
  }

  private InfoNode(Path file, String path, String key, int line) {
    this.file = file;
    this.path = path;
    this.key = key;
    this.line = line;
  }

  InfoNode add(String childKey, int childLine) {
    InfoNode child =
        new InfoNode(file, path.isEmpty() ? childKey : path + "." + childKey, childKey, childLine);
    children.add(child);
    return child;
  }

  List<InfoNode> all(String childKey) {
    return children.stream()
        .filter(child -> Words.normalise(child.key).equals(Words.normalise(childKey)))
        .toList();
  }

  /** Returns the last child with that key, since a later one overrides an earlier one. */
  Optional<InfoNode> find(String childKey) {
    return all(childKey).stream().reduce((earlier, later) -> later);
  }

  @CanIgnoreReturnValue
  InfoNode require(String childKey) {
    return find(childKey).orElseThrow(() -> error(Words.quote(childKey) + " is missing; add it"));
  }

  void allowOnly(String... keys) {
    children.forEach(child -> child.oneOf(child.key, List.of(keys)));
  }

  @CanIgnoreReturnValue
  String asOneOf(String... words) {
    return oneOf(value, List.of(words));
  }

  @CanIgnoreReturnValue
  String oneOf(String word, List<String> known) {
    if (!known.contains(Words.normalise(word))) {
      throw error(Words.unknown("word", word, known));
    }
    return Words.normalise(word);
  }

  /** Parses the value. The parser reports a fault by throwing {@link IllegalArgumentException}. */
  <T> T as(Function<String, T> parser) {
    return parse(value, parser);
  }

  Name keyAsName() {
    return parse(key, Values::name);
  }

  /** Returns the value as a path. A relative one starts at the file's folder. */
  Path asPath() {
    return as(file::resolveSibling).toAbsolutePath().normalize();
  }

  private <T> T parse(String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  private InputException error(String cause) {
    return new InputException(file.toString(), line, path + ": " + cause);
  }

  @Override
  public String toString() {
    return (path + " " + value).strip();
  }
}
