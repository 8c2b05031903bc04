package cairn.tools.lab.topology;

/** Reads the XML of the Fast Network Simulation Setup, whose root states the units. */
final class FnssImporter {
  private FnssImporter() {}

  static void read(TopologyText source, XmlElement root, ImportedGraph imported) {
    AttributedGraph graph = new AttributedGraph(source);
    graph.attributes().orElse(properties(root));
    // Its generators put nodes on a plane, and still call that latitude and longitude.
    graph.doubtCoordinates();
    for (XmlElement node : root.children("node")) {
      graph.node(node.line(), node.require("id"), properties(node));
    }
    for (XmlElement link : root.children("link")) {
      graph.link(link.line(), link.textOf("from"), link.textOf("to"), properties(link));
    }
    imported.note(root.all("stack").count(), "protocol stack", "ignored, with any cache sizes");
    graph.addTo(imported);
  }

  private static Attributes properties(XmlElement owner) {
    Attributes attributes = new Attributes();
    owner
        .children("property")
        .forEach(property -> attributes.put(property.require("name"), property.text()));
    return attributes;
  }
}
