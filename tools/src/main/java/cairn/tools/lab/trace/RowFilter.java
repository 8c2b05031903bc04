package cairn.tools.lab.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import cairn.tools.lab.text.Header;
import com.google.common.collect.ImmutableSet;
import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Decides which rows of a log are requests. A row must be a read that succeeded, pass the
 * scenario's {@code where} and {@code unless}, and name an object that is in the {@code sample}.
 */
final class RowFilter {
  /** ndnSIM's delay tracer logs each request twice, as a FullDelay and as a LastDelay. */
  private static final ImmutableSet<String> READS =
      ImmutableSet.of(
          "get",
          "gets",
          "get_lease",
          "read",
          "r",
          "rest.get.object",
          "website.get.object",
          "fulldelay");

  private static final Pattern OTHER_METHOD =
      Pattern.compile(
          "head|post|put|delete|patch|options|connect|trace|purge|propfind|write|w|flush|trim|discard"
              + "|set|set_lease|add|replace|cas|append|prepend|incr|decr|touch|del|insert|update"
              + "|lastdelay|(rest|website|batch|s3)\\..+");
  private static final Pattern STATUS = Pattern.compile("\\d{3}(\\.0)?|0|-");

  /** It differs from the hash that chooses an object's origin, so a sample has all origins. */
  private static final HashFunction SAMPLE_HASH = Hashing.farmHashFingerprint64();

  /** A column must, or must not, match one of some patterns, in which * stands for any text. */
  private record Condition(int column, List<String> patterns, boolean mustMatch) {
    boolean holds(List<String> row) {
      String cell = Table.cell(row, column);
      return mustMatch == patterns.stream().anyMatch(pattern -> matches(cell, pattern));
    }
  }

  private final List<Condition> conditions = new ArrayList<>();
  private final double share;
  private final boolean checksMethod;
  private final boolean checksStatus;

  RowFilter(YamlSection section, Header header, Columns columns) {
    addConditions(section, "where", header);
    // The user's own choice of methods or statuses replaces the usual one.
    List<Integer> chosen = conditions.stream().map(Condition::column).toList();
    checksMethod = columns.of(LogField.METHOD).stream().noneMatch(chosen::contains);
    checksStatus = columns.of(LogField.STATUS).stream().noneMatch(chosen::contains);
    addConditions(section, "unless", header);
    share = section.get("sample").map(node -> node.as(RowFilter::share)).orElse(1.0);
  }

  private void addConditions(YamlSection section, String key, Header header) {
    for (YamlNode.Entry entry : section.entries(key)) {
      if (entry.value().items().isEmpty()) {
        throw entry.value().error("a value is missing; give one, or a list");
      }
      conditions.add(
          new Condition(
              entry.key().as(name -> ChosenColumns.indexOf(name, header)),
              entry.value().items().stream().map(YamlNode::text).toList(),
              key.equals("where")));
    }
  }

  private static double share(String text) {
    return text.endsWith("%")
        ? Values.number(text.substring(0, text.length() - 1), 1e-7, 100) / 100
        : Values.number(text, 1e-9, 1);
  }

  /** The parts between the stars must occur in order, the first and last at the cell's ends. */
  private static boolean matches(String cell, String pattern) {
    String[] parts = pattern.split("\\*", -1);
    if (parts.length == 1 || !cell.startsWith(parts[0])) {
      return cell.equals(pattern);
    }
    int at = parts[0].length();
    for (int i = 1; i < parts.length - 1 && at >= 0; i++) {
      int found = cell.indexOf(parts[i], at);
      at = found < 0 ? -1 : found + parts[i].length();
    }
    return at >= 0 && cell.substring(at).endsWith(parts[parts.length - 1]);
  }

  static boolean isMethod(String text) {
    String word = text.toLowerCase(Locale.ROOT);
    return READS.contains(word) || OTHER_METHOD.matcher(word).matches();
  }

  static boolean isStatus(String text) {
    return STATUS.matcher(text).matches();
  }

  /** An empty method or status is one that the log does not record. */
  boolean isSuccessfulRead(String method, String status) {
    return (!checksMethod || method.isEmpty() || READS.contains(method.toLowerCase(Locale.ROOT)))
        && (!checksStatus
            || status.isEmpty()
            || status.startsWith("2")
            || status.startsWith("304"));
  }

  boolean meetsConditions(List<String> row) {
    return conditions.isEmpty() || conditions.stream().allMatch(condition -> condition.holds(row));
  }

  /** An object is in the sample with all of its requests or with none, in every run. */
  boolean isSampled(String name) {
    return share == 1 || (SAMPLE_HASH.hashString(name, UTF_8).asLong() >>> 11) * 0x1p-53 < share;
  }
}
