package cairn.tools.lab.topology;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Values;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads SNDlib's networks, native or XML. Each describes a design problem, so a link lists capacity
 * modules that could be bought. Only the capacity that is already installed counts here.
 */
final class SndlibImporter {
  private static final Pattern SECTION = Pattern.compile("(\\w+)\\s*\\(");

  private final AttributedGraph graph;
  private String section = "";
  private String unit = "";
  private int withoutCapacity;
  private int withCapacity;

  private SndlibImporter(TopologyText source) {
    graph = new AttributedGraph(source);
  }

  static void readNative(TopologyText source, ImportedGraph imported) {
    SndlibImporter importer = new SndlibImporter(source);
    importer.graph.doubtCoordinates();
    source.eachLine(importer::readLine);
    if (importer.section.matches("NODES|LINKS")) {
      throw source.error(
          0,
          "the section " + importer.section + " has no closing ')'; check that the file is whole");
    }
    importer.finish(imported);
  }

  private void readLine(String line, int number) {
    Matcher heading = SECTION.matcher(line);
    List<String> words = TopologyText.words(line.replaceAll("[()]", " $0 "));
    if (section.isEmpty() && heading.matches()) {
      section = heading.group(1).toUpperCase(Locale.ROOT);
    } else if (line.equals(")") && !section.equals("ADMISSIBLE_PATHS")) {
      section = "";
    } else if (section.equals("META") && line.matches("unit\\s*=.*")) {
      unit = line.substring(line.indexOf('=') + 1).strip();
    } else if (section.equals("NODES")) {
      boolean isPlaced = words.size() == 5 && words.get(1).equals("(");
      checkArgument(
          isPlaced || words.size() == 1 || words.subList(1, words.size()).equals(List.of("(", ")")),
          "expected a node, such as 'Ulm ( 9.99 48.40 )'");
      graph.node(
          number, words.get(0), isPlaced ? place(words.get(2), words.get(3)) : new Attributes());
    } else if (section.equals("LINKS")) {
      checkArgument(
          words.size() >= 5 && words.get(1).equals("(") && words.get(4).equals(")"),
          "expected a link, such as 'L1 ( Ulm Kiel ) 155 0 0 0 ( )'");
      link(number, words.get(2), words.get(3), words.stream().skip(5).findFirst());
    }
  }

  static void readXml(TopologyText source, XmlElement root, ImportedGraph imported) {
    SndlibImporter importer = new SndlibImporter(source);
    root.all("unit").forEach(unit -> importer.unit = unit.text());
    boolean isDrawing =
        root.all("nodes")
            .anyMatch(nodes -> nodes.attribute("coordinatesType").orElse("").equals("pixel"));
    if (isDrawing) {
      imported.note("the coordinates are pixels, so they give no delays");
    }
    importer.graph.doubtCoordinates();
    for (XmlElement node : root.all("node").toList()) {
      importer.graph.node(
          node.line(),
          node.require("id"),
          node.all("coordinates")
              .filter(at -> !isDrawing)
              .map(at -> place(at.textOf("x"), at.textOf("y")))
              .findFirst()
              .orElseGet(Attributes::new));
    }
    for (XmlElement link : root.all("link").toList()) {
      Optional<String> installed =
          link.all("preInstalledModule").map(module -> module.textOf("capacity")).findFirst();
      source.at(
          link.line(),
          () ->
              importer.link(link.line(), link.textOf("source"), link.textOf("target"), installed));
    }
    importer.finish(imported);
  }

  private static Attributes place(String x, String y) {
    return new Attributes().put("longitude", x).put("latitude", y);
  }

  private void link(int line, String a, String b, Optional<String> installed) {
    Attributes attributes = new Attributes();
    if (installed.filter(capacity -> Values.number(capacity, 0, 1e15) > 0).isPresent()) {
      attributes.put("capacity", installed.get());
      withCapacity++;
    } else {
      withoutCapacity++;
    }
    graph.link(line, a, b, attributes);
  }

  private void finish(ImportedGraph imported) {
    boolean isStated = unit.matches("[KMG]?BITPERSEC");
    graph.attributes().put("capacity-unit", isStated ? unit.replace("BITPERSEC", "bps") : "Mbps");
    if (withCapacity > 0 && !isStated) {
      imported.note("capacities are read in Mbit/s");
    }
    imported.note(
        withoutCapacity,
        "link",
        "with no capacity installed left unlimited; modules on offer are ignored");
    graph.addTo(imported);
  }
}
