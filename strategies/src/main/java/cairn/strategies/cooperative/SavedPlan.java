package cairn.strategies.cooperative;

import cairn.forwarder.caching.YamlValue;
import cairn.forwarder.packet.Name;
import cairn.strategies.coordination.Directory;
import cairn.strategies.demand.NameRate;
import cairn.strategies.placement.Routing;
import com.google.common.collect.ImmutableList;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;

/**
 * A plan as {@code cairn plan} saves it.
 *
 * @param placement the names that each router holds, by the router's name
 * @param sizes the size in packets of each object that has more than one
 */
public record SavedPlan(
    Routing routing, Map<String, List<Name>> placement, Map<Name, Integer> sizes) {
  /** The newest version of the file that can be read, and the one that is written. */
  public static final int FORMAT = 1;

  /**
   * The keys from "algorithm" on are the planner's figures for people to read, which routers
   * ignore.
   */
  private static final ImmutableList<String> KEYS =
      ImmutableList.of(
          "format",
          "routing",
          "placement",
          "sizes",
          "algorithm",
          "objective",
          "optimal",
          "hit-ratio",
          "mean-latency-ms",
          "bound-hit-ratio",
          "bound-latency-ms",
          "no-cache-latency-ms");

  public static SavedPlan read(Path file) {
    YamlValue plan = YamlValue.load(file);
    // The format is checked first, so that a newer file is not refused for its unknown keys.
    plan.get("format").ifPresent(SavedPlan::checkFormat);
    plan.allowKeys(KEYS);
    Map<String, List<Name>> placement = new LinkedHashMap<>();
    for (var router : plan.require("placement").entries()) {
      Set<Name> names = new LinkedHashSet<>();
      for (YamlValue item : router.getValue().items()) {
        Name name = item.name();
        if (!names.add(name)) {
          throw item.error("this router already holds " + name + "; list it once");
        }
      }
      placement.put(router.getKey().as(String::valueOf), List.copyOf(names));
    }
    Map<Name, Integer> sizes = new LinkedHashMap<>();
    for (var size : plan.get("sizes").map(YamlValue::entries).orElse(List.of())) {
      sizes.put(size.getKey().name(), size.getValue().integer(1, NameRate.MAX_SIZE));
    }
    Routing routing =
        plan.get("routing").map(value -> value.choice(Routing.class)).orElse(Routing.ON_PATH);
    return new SavedPlan(routing, placement, sizes);
  }

  private static void checkFormat(YamlValue format) {
    if (format.integer(1, Integer.MAX_VALUE) > FORMAT) {
      throw format.error("a newer Cairn wrote this plan; upgrade, or plan again with this one");
    }
  }

  /** The plan as a directory, with each router's number given by the function. */
  Directory directory(ToIntFunction<String> numberOf) {
    Map<Name, List<Integer>> holders = new LinkedHashMap<>();
    placement.forEach(
        (router, names) -> {
          int number = numberOf.applyAsInt(router);
          names.forEach(
              name -> holders.computeIfAbsent(name, absent -> new ArrayList<>()).add(number));
        });
    List<Directory.Entry> entries = new ArrayList<>();
    holders.forEach(
        (name, routers) ->
            entries.add(
                new Directory.Entry(
                    keyOf(name),
                    sizes.getOrDefault(name, 1),
                    routers.stream().mapToInt(at -> at).sorted().toArray())));
    return Directory.of(entries);
  }

  /**
   * A saved plan's keys are never sent, so they use all 64 bits, and two names in effect never
   * share one.
   */
  static long keyOf(Name name) {
    return name.fingerprint(0);
  }
}
