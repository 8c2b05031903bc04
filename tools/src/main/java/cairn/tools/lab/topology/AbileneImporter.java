package cairn.tools.lab.topology;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;

/**
 * Reads the topology of the Abilene traffic data set. It has ndnSIM's two sections, but its routers
 * have real coordinates, and its links have a capacity in kbit/s, an OSPF weight and no delay.
 */
final class AbileneImporter {
  private final AttributedGraph graph;
  private String section = "";

  private AbileneImporter(TopologyText source) {
    graph = new AttributedGraph(source);
  }

  static void read(TopologyText source, ImportedGraph imported) {
    AbileneImporter importer = new AbileneImporter(source);
    imported.note("read as the Abilene data set: capacities are in kbit/s");
    source.eachLine(importer::readLine);
    importer.graph.addTo(imported);
  }

  private void readLine(String line, int number) {
    List<String> words = TopologyText.words(line);
    int last = words.size() - 1;
    if (line.equalsIgnoreCase(section.isEmpty() ? "router" : "link")) {
      section = line;
    } else if (section.equalsIgnoreCase("router")) {
      checkArgument(last >= 2, "expected a router: name city latitude longitude");
      graph.node(
          number,
          words.get(0),
          new Attributes().put("latitude", words.get(last - 1)).put("longitude", words.get(last)));
    } else if (!section.isEmpty()) {
      checkArgument(last == 3, "expected a link: two routers, a capacity in kbit/s and a weight");
      graph.link(
          number,
          words.get(0),
          words.get(1),
          new Attributes().put("capacity-kbps", words.get(2)).put("weight", words.get(3)));
    }
  }
}
