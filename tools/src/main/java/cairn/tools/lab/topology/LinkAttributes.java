package cairn.tools.lab.topology;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Works out which attributes of a graph's links are delays, distances, bandwidths and queues, and
 * in which units they are.
 */
final class LinkAttributes {
  private static final int MAX_LISTED = 8;
  private static final double MAX_DISTANCE = 1e12;

  /** Bandwidths with no unit are in bit/s if any is this large. In Mbit/s it would be a terabit. */
  private static final double LEAST_IN_BITS = 1e6;

  /** An attribute, and the unit of its bare numbers if the file states one. */
  private record Key(String name, Optional<String> unit) {}

  private final ImportedGraph imported;
  private final Set<String> names = new LinkedHashSet<>();
  private final Set<String> understood = new HashSet<>(Set.of("weight", "id", "key", "label"));
  private final List<Key> delays;
  private final List<Key> distances;
  private final List<Key> capacities;
  private final List<Key> queues;
  private final String capacityUnit;

  LinkAttributes(Attributes graph, List<Attributes> links, ImportedGraph imported) {
    this.imported = imported;
    links.forEach(link -> names.addAll(link.names()));
    delays =
        keys(
            List.of("delay", "latency"),
            "[mun\u00b5]?s|[mun]?secs?|(?:milli|micro|nano)?seconds",
            graph.get("delay-unit"));
    distances = keys(List.of("dist", "distance", "length"), "km|m|mi", graph.get("distance-unit"));
    capacities =
        keys(
            List.of("bandwidth", "capacity", "bw"),
            "[kmgt]?b(?:ps|/s|its?|its?/s|yte/s)",
            graph.get("capacity-unit"));
    boolean inPackets = graph.get("buffer-unit").filter("packets"::equalsIgnoreCase).isPresent();
    queues =
        keys(
            inPackets ? List.of("buffer") : List.of("queue", "max-queue-size"),
            "packets",
            Optional.empty());
    capacities.add(0, new Key("linkspeedraw", Optional.of("bps")));
    understood.addAll(List.of("linkspeedraw", "linkspeed", "linkspeedunits"));
    boolean inBits =
        links.stream()
            .flatMap(link -> link.get("bandwidth", "capacity", "bw").stream())
            .anyMatch(value -> Units.isBare(value) && Double.parseDouble(value) >= LEAST_IN_BITS);
    capacityUnit = inBits ? "bit/s" : "Mbit/s";
  }

  /**
   * Finds the attributes that are named by one of these words, perhaps with a unit, as in {@code
   * delay_ms}.
   */
  private List<Key> keys(List<String> words, String units, Optional<String> graphUnit) {
    List<Key> keys = new ArrayList<>();
    for (String word : words) {
      Pattern spelling =
          Pattern.compile(word + "(?:[- ]?(?:in[- ])?[(\\[]?(" + units + ")[)\\]]?)?");
      for (String name : names.stream().sorted(Comparator.comparingInt(String::length)).toList()) {
        Matcher matcher = spelling.matcher(name);
        if (matcher.matches()) {
          understood.add(name);
          keys.add(new Key(name, Optional.ofNullable(matcher.group(1)).or(() -> graphUnit)));
        }
      }
    }
    return keys;
  }

  /** Interprets one link. {@code byCoordinates} is the delay over the distance between its ends. */
  ImportedEdge edge(String a, String b, Attributes link, Optional<Duration> byCoordinates) {
    return new ImportedEdge(
        a,
        b,
        delay(link).or(() -> byDistance(link, byCoordinates)).orElse(null),
        link.get("weight").map(Units::weight).orElse(null),
        optional(capacities, link, key -> bandwidth(key, valueOf(key, link))).orElse(0L),
        optional(queues, link, key -> Units.queue(valueOf(key, link))).orElse(0));
  }

  private Optional<Duration> delay(Attributes link) {
    return first(delays, link)
        .map(key -> Units.delay(valueOf(key, link), unit(key, valueOf(key, link), "ms")));
  }

  /**
   * TopoHub's {@code dist} is the real length of the route, so it comes first. Then come the
   * coordinates, and last any other length, whose unit is less certain.
   */
  private Optional<Duration> byDistance(Attributes link, Optional<Duration> byCoordinates) {
    Optional<Duration> delay =
        byCoordinates.isPresent() && link.get("dist").isEmpty()
            ? byCoordinates
            : optional(
                    distances,
                    link,
                    key -> Coordinates.fibreDelay(kilometres(key, valueOf(key, link))))
                .or(() -> byCoordinates);
    if (delay.isPresent()) {
      imported.note(
          "delays that the file does not give are taken from distance, at 200 km a millisecond");
    }
    return delay;
  }

  private double kilometres(Key key, String value) {
    double number = Values.number(value, 0, MAX_DISTANCE);
    String unit = unit(key, value, "km").toLowerCase(Locale.ROOT);
    checkArgument(unit.matches("km|m|mi"), "its unit is %s", Words.quote(unit));
    return unit.equals("km") ? number : unit.equals("m") ? number / 1000 : number * 1.609344;
  }

  private long bandwidth(Key key, String value) {
    return Units.bandwidth(value, unit(key, value, capacityUnit));
  }

  private String unit(Key key, String value, String assumed) {
    if (key.unit.isEmpty() && Units.isBare(value) && !key.name.equals("dist")) {
      imported.note("a " + Words.quote(key.name) + " with no unit is read in " + assumed);
    }
    return key.unit.orElse(assumed);
  }

  /**
   * Reads an attribute that a link can do without. People write prose in these, such as "10 to 40
   * Gbps", so one that cannot be read is ignored with a note.
   */
  private <T> Optional<T> optional(List<Key> keys, Attributes link, Function<Key, T> reader) {
    Optional<Key> key = first(keys, link);
    try {
      return key.map(reader);
    } catch (IllegalArgumentException e) {
      String name = key.orElseThrow().name;
      imported.noteOnce(
          name, "a " + Words.quote(name) + " that cannot be read is ignored: " + e.getMessage());
      return Optional.empty();
    }
  }

  private static Optional<Key> first(List<Key> keys, Attributes link) {
    return keys.stream().filter(key -> link.get(key.name).isPresent()).findFirst();
  }

  private static String valueOf(Key key, Attributes link) {
    return link.get(key.name).orElseThrow();
  }

  void noteIgnored() {
    List<String> ignored = names.stream().filter(name -> !understood.contains(name)).toList();
    if (!ignored.isEmpty()) {
      imported.note(
          "link attributes that are ignored: "
              + ignored.stream()
                  .limit(MAX_LISTED)
                  .map(Words::quote)
                  .collect(Collectors.joining(", "))
              + (ignored.size() > MAX_LISTED ? " and more" : ""));
    }
  }
}
