package cairn.tools.lab.topology;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import com.google.common.base.Splitter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Reads Mini-NDN's topologies, wired and wireless. It takes names in any letter case. */
final class MiniNdnImporter {
  private record Line(int number, String text) {}

  /** A wireless station. One with no position is in range of every other. */
  private record Station(String name, List<Double> position, double range) {
    boolean isInRangeOf(Station other) {
      double squares = 0;
      for (int i = 0; i < Math.min(position.size(), other.position.size()); i++) {
        squares += Math.pow(position.get(i) - other.position.get(i), 2);
      }
      return Math.sqrt(squares) <= Math.min(range, other.range);
    }
  }

  private final ImportedGraph imported;
  private final Map<String, String> byLowerCase = new HashMap<>();
  private final List<Line> links = new ArrayList<>();
  private final List<Station> stations = new ArrayList<>();
  private String section = "";
  private boolean isAdHoc;
  private int ignoredOptions;

  private MiniNdnImporter(ImportedGraph imported) {
    this.imported = imported;
  }

  static void read(TopologyText source, ImportedGraph imported) {
    MiniNdnImporter file = new MiniNdnImporter(imported);
    source.eachLine(file::readLine);
    boolean listsNodes = !file.byLowerCase.isEmpty();
    if (!listsNodes) {
      imported.note("there is no [nodes] section, so the routers are those that the links name");
    }
    file.links.forEach(line -> source.at(line.number, () -> file.readLink(line.text, listsNodes)));
    if (file.isAdHoc) {
      source.at(0, file::linkStationsInRange);
    }
    imported.note(
        file.ignoredOptions,
        "option",
        "of nodes and links ignored; delay, bw and max_queue_size are read");
  }

  private void readLine(String line, int number) {
    if (line.startsWith("[") && line.endsWith("]")) {
      section = Words.normalise(line.substring(1, line.length() - 1)).replace("-", "");
      switch (section) {
        case "nodes", "stations", "cars", "links" -> {}
        case "switches" -> imported.note("switches are taken as routers");
        case "accesspoints" -> imported.note("access points are taken as routers");
        case "adhocnetwork" -> isAdHoc = true;
        default -> imported.note("the section " + Words.quote(section) + " is ignored");
      }
    } else if (!line.startsWith(";")) {
      checkArgument(!section.isEmpty(), "expected [nodes] before this line");
      if (section.equals("links")) {
        checkArgument(links.size() < EntryCount.MAX_LINKS, EntryCount.TOO_MANY_LINKS);
        links.add(new Line(number, line));
      } else if (section.matches("nodes|switches|stations|cars|accesspoints")) {
        readNode(line);
      }
    }
  }

  private void readNode(String line) {
    List<String> words = TopologyText.words(line.replace(':', ' '));
    checkArgument(!words.isEmpty(), "expected a node, such as 'a: _'");
    add(words.get(0));
    Attributes options = options(words);
    ignoredOptions += options.names().size();
    if (section.equals("stations")) {
      List<Double> position =
          options.get("position").stream()
              .flatMap(Splitter.on(',')::splitToStream)
              .map(MiniNdnImporter::metres)
              .toList();
      stations.add(
          new Station(
              words.get(0),
              position,
              options.get("range").map(MiniNdnImporter::metres).orElse(Double.MAX_VALUE)));
    }
  }

  private static double metres(String text) {
    return Values.number(text, -1e9, 1e9);
  }

  private void add(String name) {
    imported.node(name, "");
    byLowerCase.putIfAbsent(name.toLowerCase(Locale.ROOT), name);
  }

  private static Attributes options(List<String> words) {
    Attributes options = new Attributes();
    for (String word : words.subList(1, words.size())) {
      int equals = word.indexOf('=');
      if (equals > 0) {
        options.put(word.substring(0, equals), word.substring(equals + 1).replaceAll("[\"']", ""));
      }
    }
    return options;
  }

  private void readLink(String line, boolean listsNodes) {
    List<String> words =
        TopologyText.words(
            line.replaceAll("\\h+", " ")
                .replaceAll(" ?([:=]) ?", "$1")
                .replaceAll("(?<=\\d)\\h(?=[mu]?s\\b)", ""));
    List<String> ends = Splitter.on(':').splitToList(words.get(0));
    checkArgument(ends.size() == 2, "expected a link, such as 'a:b delay=10ms'");
    Attributes options = options(words);
    ignoredOptions +=
        (int)
            options.names().stream()
                .filter(name -> !name.matches("delay|bw|max-queue-size"))
                .count();
    imported.edge(
        new ImportedEdge(
            nodeNamed(ends.get(0), listsNodes),
            nodeNamed(ends.get(1), listsNodes),
            delay(options.get("delay")).orElse(null),
            null,
            options.get("bw").map(rate -> Units.bandwidth(rate, "Mbps")).orElse(0L),
            options.get("max-queue-size").map(Units::queue).orElse(0)));
  }

  private Optional<Duration> delay(Optional<String> value) {
    value
        .filter(text -> Units.isBare(text) && Double.parseDouble(text) != 0)
        .ifPresent(
            text ->
                imported.noteOnce(
                    "bare delay",
                    "a delay with no unit, such as "
                        + Words.quote(text)
                        + ", is read in microseconds, as tc does"));
    return value.map(text -> Units.delay(text, "us"));
  }

  private String nodeNamed(String name, boolean listsNodes) {
    String known = imported.has(name) ? name : byLowerCase.get(name.toLowerCase(Locale.ROOT));
    if (known == null && !listsNodes) {
      add(name);
    }
    return known == null ? name : known;
  }

  private void linkStationsInRange() {
    imported.note(
        "the ad hoc network becomes a link between each two stations that start in range");
    for (int i = 0; i < stations.size(); i++) {
      for (Station other : stations.subList(i + 1, stations.size())) {
        if (stations.get(i).isInRangeOf(other)) {
          imported.edge(new ImportedEdge(stations.get(i).name, other.name, null, null));
        }
      }
    }
  }
}
