package cairn.forwarder.util.input;

import java.util.List;
import java.util.Optional;

/**
 * Finds numbers such as 10,000 and 0,6. Within brackets or braces YAML splits them into two values,
 * which would be read as something that the user did not mean. Each method returns the error's
 * text.
 */
final class SplitNumbers {
  private SplitNumbers() {}

  /** In a mapping, the second half of a split number becomes a key with no value. */
  static Optional<String> inMap(List<YamlTree> keysAndValues) {
    for (int key = 2; key < keysAndValues.size(); key += 2) {
      YamlTree value = keysAndValues.get(key + 1);
      if (value.text().isEmpty()
          && value.children().isEmpty()
          && joinsNext(keysAndValues, key - 1)) {
        return Optional.of(cause(keysAndValues, key - 1));
      }
    }
    return Optional.empty();
  }

  /**
   * Checks whether the item at this index and the next look like one number. {@code [1,2,3]} is a
   * plain list, but in {@code [0,6, 1,2]} the spaces show that two fractions were meant.
   */
  static Optional<String> inList(List<YamlTree> items, int at, boolean mayBeFraction) {
    if (!joinsNext(items, at)) {
      return Optional.empty();
    }
    String whole = items.get(at).text();
    String rest = items.get(at + 1).text();
    boolean isPair = items.size() > 2 && !joinsNext(items, at - 1) && !joinsNext(items, at + 1);
    boolean isSplit =
        rest.matches("0\\d+")
            || (isPair && rest.matches(mayBeFraction ? "\\d+" : "\\d{3}"))
            // Hardly anyone steps from 0 straight to 5 or more without a space.
            || (mayBeFraction && whole.equals("0") && rest.matches("[5-9]|\\d\\d"));
    return isSplit ? Optional.of(cause(items, at)) : Optional.empty();
  }

  private static boolean joinsNext(List<YamlTree> values, int at) {
    return at >= 0
        && at + 1 < values.size()
        && values.get(at + 1).followsComma()
        && values.get(at).plainText().matches("[-+]?\\d+")
        && values.get(at + 1).plainText().matches("\\d.*");
  }

  private static String cause(List<YamlTree> values, int at) {
    return "the comma splits "
        + Words.quote(values.get(at).text() + "," + values.get(at + 1).text())
        + " in two; write a decimal point, no separator for thousands, and a space after a comma that parts values";
  }
}
