package cairn.forwarder.util.input;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;

/** Finds numbers such as 10,000 and 0,6, which YAML splits in two within brackets or braces. */
final class SplitNumbers {
  private SplitNumbers() {}

  /** The cause, if a key with no value is the rest of the number before it. */
  static Optional<String> inMap(List<NodeTuple> entries) {
    return IntStream.range(1, entries.size())
        .filter(
            i ->
                text(entries.get(i).getValueNode()).isEmpty()
                    && entries.get(i).getValueNode() instanceof ScalarNode)
        .filter(i -> touch(entries.get(i - 1).getValueNode(), entries.get(i).getKeyNode()))
        .mapToObj(i -> cause(entries.get(i - 1).getValueNode(), entries.get(i).getKeyNode()))
        .findFirst();
  }

  /**
   * The cause, if this item and the next look like one number. {@code [1,2,3]} is a plain list, but
   * in {@code [0,6, 1,2]} the spaces say otherwise.
   */
  static Optional<String> inList(List<Node> items, @Nullable Node item, boolean mayBeFraction) {
    int at = item == null ? -1 : items.indexOf(item);
    if (at < 0 || !touchesNext(items, at)) {
      return Optional.empty();
    }
    String whole = text(items.get(at));
    String rest = text(items.get(at + 1));
    boolean isPair = items.size() > 2 && !touchesNext(items, at - 1) && !touchesNext(items, at + 1);
    boolean isSplit =
        rest.matches("0\\d+")
            || (isPair && rest.matches(mayBeFraction ? "\\d+" : "\\d{3}"))
            // Hardly anyone steps from 0 straight to 5 or more without a space.
            || (mayBeFraction && whole.equals("0") && rest.matches("[5-9]|\\d\\d"));
    return isSplit ? Optional.of(cause(items.get(at), items.get(at + 1))) : Optional.empty();
  }

  private static boolean touchesNext(List<Node> items, int at) {
    return at >= 0 && at + 1 < items.size() && touch(items.get(at), items.get(at + 1));
  }

  private static boolean touch(Node first, Node second) {
    return second.getStartMark().getIndex() == first.getEndMark().getIndex() + 1
        && text(first).matches("[-+]?\\d+")
        && text(second).matches("\\d.*");
  }

  private static String text(Node node) {
    return node instanceof ScalarNode scalar && scalar.isPlain() ? scalar.getValue() : "";
  }

  private static String cause(Node first, Node second) {
    return "the comma splits "
        + Words.quote(text(first) + "," + text(second))
        + " in two; write a decimal point, no separator for thousands, and a space after a comma that parts values";
  }
}
