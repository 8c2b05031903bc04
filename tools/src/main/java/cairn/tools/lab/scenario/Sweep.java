package cairn.tools.lab.scenario;

import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's {@code sweep}. It makes each combination of its values by writing them into a copy
 * of the scenario's YAML, so any key can be swept, and is checked as if it had been written there.
 */
final class Sweep {
  private static final int MAX_COMBINATIONS = 10_000;

  /** These are for the reference manual. The first four are short for a dotted path. */
  static final Keys KEYS =
      Keys.ofScenario("sweep")
          .key("cache", "the size of all caches together: packets, bytes or a share")
          .key("alpha", "the skew of a `zipf` workload")
          .key("rate", "requests a second")
          .key("seed", "several give 95% confidence intervals, by Student's t")
          .key(
              "PARAMETER",
              "a parameter of the listed strategies and policies that have it, such as `time-window`")
          .key("LABEL.KEY", "a parameter or other key of one strategy")
          .key(
              "PATH",
              "any scenario key, such as `eviction`, `workload.zipf.objects` or `events.1.at`. Lists count from 1");

  /**
   * One combination of values.
   *
   * @param values what results show of it
   * @param root the scenario with the values of its keys written in
   * @param parameters the values that belong to whichever plug-ins have such a parameter
   * @param cache the size of all caches together, or null if it is not swept
   * @param seed null if it is not swept
   */
  record Point(
      Map<String, Object> values,
      YamlNode root,
      Map<String, YamlNode> parameters,
      @Nullable CacheSize cache,
      @Nullable Long seed) {
    static Point of(YamlNode root) {
      return new Point(Map.of(), root, Map.of(), null, null);
    }
  }

  private Sweep() {}

  /** Returns every combination, with the seed changing fastest. */
  static List<Point> read(YamlNode sweep, YamlNode root) {
    List<Point> points = List.of(Point.of(root));
    Set<List<String>> swept = new HashSet<>();
    for (YamlNode.Entry entry :
        sweep.entries().stream().sorted(Comparator.comparingInt(Sweep::orderOf)).toList()) {
      List<String> path = pathOf(entry.key(), root);
      if (!swept.add(path)) {
        throw entry.key().error(Words.quote(entry.key().text()) + " is swept twice; keep one");
      }
      List<YamlNode> items = entry.value().items();
      Set<Object> seen = new HashSet<>();
      for (YamlNode item : items) {
        if (!seen.add(valueOf(path, item))) {
          throw item.error(Words.quote(item.toString()) + " is listed twice; keep one");
        }
        if ((long) seen.size() * points.size() > MAX_COMBINATIONS) {
          throw item.error(
              "a sweep has at most " + MAX_COMBINATIONS + " combinations; list fewer values");
        }
      }
      if (!items.isEmpty()) {
        String key = Words.normalise(entry.key().text());
        points =
            points.stream()
                .flatMap(point -> items.stream().map(item -> with(point, key, path, item)))
                .toList();
      }
    }
    return points;
  }

  private static int orderOf(YamlNode.Entry entry) {
    return switch (Words.normalise(entry.key().text())) {
      case "cache" -> 0;
      case "alpha" -> 1;
      case "rate" -> 2;
      case "seed", "workload.seed" -> 4;
      default -> 3;
    };
  }

  /** Returns the key's path from the top of the scenario, or just the name of a parameter. */
  private static List<String> pathOf(YamlNode key, YamlNode root) {
    String full =
        switch (Words.normalise(key.text())) {
          case "cache" -> "network.cache";
          case "alpha" -> "workload.zipf.alpha";
          case "rate" -> "workload.rate";
          case "seed" -> "workload.seed";
          default -> key.text();
        };
    List<String> path = new ArrayList<>(Splitter.on('.').splitToList(full));
    path.set(0, Words.normalise(path.get(0)));
    if (path.size() > 1 && !ScenarioFile.KEYS.names().contains(path.get(0))) {
      path.add(0, "strategies");
    }
    if (path.contains("") || path.size() > YamlNode.MAX_DEPTH) {
      throw key.error(
          Words.quote(key.text()) + " is not a path of keys, such as workload.zipf.objects");
    }
    if (is(path, "workload.zipf.alpha")
        && child(root, "workload").flatMap(node -> child(node, "zipf")).isEmpty()) {
      throw key.error("only a zipf workload has an alpha to sweep; remove it");
    }
    if (path.get(0).matches("sweep|rank-by")
        || (path.get(0).equals("strategies")
            && (path.size() < 3 || Words.normalise(path.get(2)).matches("name|label")))) {
      throw key.error(
          Words.quote(key.text())
              + " cannot be swept; every point has the same strategies and ranking");
    }
    return path;
  }

  private static boolean is(List<String> path, String dotted) {
    return Words.normalise(String.join(".", path)).equals(dotted);
  }

  /** Returns the value as results record it: a number if it is a plain one, or else its text. */
  private static Object valueOf(List<String> path, YamlNode item) {
    String text = item.toString();
    if (is(path, "workload.seed")) {
      return WorkloadReader.seed(item);
    } else if (is(path, "network.cache")) {
      CacheSize size = CacheSize.read(item);
      return size.unit() == CacheSize.Unit.PACKETS ? size.amount() : text;
    } else if (item.isEmpty()) {
      throw item.error("a value is missing");
    }
    return text.matches("[-+]?(0|[1-9][\\d_]*|\\d*\\.\\d+)([eE][-+]?\\d+)?")
        ? item.number(-Double.MAX_VALUE, Double.MAX_VALUE)
        : text;
  }

  private static Point with(Point point, String key, List<String> path, YamlNode item) {
    if (is(path, "workload.seed")) {
      return new Point(
          point.values, point.root, point.parameters, point.cache, WorkloadReader.seed(item));
    }
    Map<String, Object> values = plus(point.values, key, valueOf(path, item));
    if (is(path, "network.cache")) {
      return new Point(values, point.root, point.parameters, CacheSize.read(item), point.seed);
    } else if (!ScenarioFile.KEYS.names().contains(path.get(0))) {
      return new Point(
          values, point.root, plus(point.parameters, key, item), point.cache, point.seed);
    }
    YamlNode root = write(point.root, "", path, item);
    if (is(path, "workload.rate")) {
      root = root.with("workload", child(root, "workload").orElseThrow().with("pace", null));
    }
    return new Point(values, root, point.parameters, point.cache, point.seed);
  }

  private static <T> Map<String, T> plus(Map<String, T> map, String key, T value) {
    return ImmutableMap.<String, T>builder().putAll(map).put(key, value).buildOrThrow();
  }

  /** Returns a copy of the node, which stands under {@code key}, with the value at that path. */
  private static YamlNode write(YamlNode node, String key, List<String> path, YamlNode value) {
    if (path.isEmpty()) {
      return value;
    }
    String step = path.get(0);
    List<String> rest = path.subList(1, path.size());
    if (node.isList() || key.matches("strategies|events|mix")) {
      int index =
          indexOf(
              step,
              node.isMap() && node.entries().isEmpty() ? List.of() : node.items(),
              key,
              value);
      return node.withItem(index, write(node.items().get(index), "", rest, value));
    }
    YamlNode map = node.asMap(key.matches("network|trace") ? "file" : "name");
    YamlNode inner = child(map, step).orElseGet(value::emptyMap);
    return map.with(step, write(inner, Words.normalise(step), rest, value));
  }

  private static int indexOf(String step, List<YamlNode> items, String key, YamlNode place) {
    List<String> names = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      String number = String.valueOf(i + 1);
      names.add(key.equals("strategies") ? Catalogue.labelOf(items.get(i)) : number);
      if (step.equals(number) || Words.normalise(step).equals(Words.normalise(names.get(i)))) {
        return i;
      }
    }
    throw place.error(
        key.equals("strategies")
            ? Words.unknown(
                "scenario key or label",
                step,
                Stream.concat(names.stream(), ScenarioFile.KEYS.names().stream()).toList())
            : "'"
                + key
                + "' has "
                + Words.count(items.size(), "item")
                + "; name one by its number, from 1");
  }

  private static Optional<YamlNode> child(YamlNode node, String key) {
    return Catalogue.valueOf(node, Words.normalise(key));
  }
}
