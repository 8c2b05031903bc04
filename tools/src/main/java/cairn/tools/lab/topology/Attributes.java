package cairn.tools.lab.topology;

import cairn.forwarder.util.input.Words;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The named values of a graph, node or edge. Names match in any letter case. */
final class Attributes {
  private static final Pattern BYTES_A_SECOND = Pattern.compile("(?<=[kKMGT])B(ps|/s)");

  private final Map<String, String> values = new LinkedHashMap<>();

  /** Adds a value, unless it is blank or a word such as NaN or None. */
  Attributes put(String name, String value) {
    // The capital B of MB/s means bytes, which must outlast the change to lower case.
    String key = Words.normalise(BYTES_A_SECOND.matcher(name).replaceFirst("byte/s"));
    if (!value.isBlank()
        && (key.equals("label")
            || key.equals("name")
            || !value.strip().matches("(?i)nan|none|null"))) {
      values.put(key, value.strip());
    }
    return this;
  }

  /** Adds each default for which there is no value yet, and returns this. */
  Attributes orElse(Attributes defaults) {
    defaults.values.forEach(values::putIfAbsent);
    return this;
  }

  /** Returns the value of the first of these names that has one. */
  Optional<String> get(String... names) {
    return Stream.of(names).flatMap(name -> Stream.ofNullable(values.get(name))).findFirst();
  }

  Set<String> names() {
    return values.keySet();
  }
}
