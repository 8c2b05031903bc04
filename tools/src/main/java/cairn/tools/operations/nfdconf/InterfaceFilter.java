package cairn.tools.operations.nfdconf;

import cairn.forwarder.util.input.Words;
import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Translates the {@code whitelist} and {@code blacklist} of a kind of face. Only rules that choose
 * interfaces by name can be translated.
 */
final class InterfaceFilter {
  private InterfaceFilter() {}

  /**
   * Returns entries for {@code listen.multicast}, or nothing if a rule chooses by subnet or
   * address.
   */
  static Optional<List<Map<String, Object>>> read(InfoNode section) {
    List<InfoNode> allowed = rulesIn(section, "whitelist");
    List<InfoNode> barred = rulesIn(section, "blacklist");
    if (!Stream.concat(allowed.stream(), barred.stream()).allMatch(InterfaceFilter::isByName)) {
      return Optional.empty();
    }
    List<Map<String, Object>> entries = new ArrayList<>();
    for (String pattern :
        section.find("whitelist").isEmpty() ? List.of("*") : patternsOf(allowed)) {
      entries.add(
          barred.isEmpty()
              ? ImmutableMap.of("interface", pattern)
              : ImmutableMap.of("interface", pattern, "except", patternsOf(barred)));
    }
    return Optional.of(entries);
  }

  static List<InfoNode> rulesIn(InfoNode section, String list) {
    return section.find(list).map(node -> node.children).orElse(List.of());
  }

  private static boolean isByName(InfoNode rule) {
    return rule.key.equals("*")
        || (Words.normalise(rule.key).equals("ifname") && rule.value.matches("[\\w.:@*-]+"));
  }

  private static List<String> patternsOf(List<InfoNode> rules) {
    return rules.stream().map(rule -> rule.key.equals("*") ? "*" : rule.value).toList();
  }
}
