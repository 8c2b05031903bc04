package cairn.tools.lab.topology;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads GraphML, as the Internet Topology Zoo, networkx, igraph and yEd write it. */
final class GraphMlImporter {
  private final XmlElement root;
  private final Map<String, String> keyNames = new HashMap<>();

  private GraphMlImporter(XmlElement root) {
    this.root = root;
    root.all("key")
        .forEach(
            key ->
                keyNames.put(
                    key.require("id"), key.attribute("attr.name").orElse(key.require("id"))));
  }

  static void read(TopologyText source, XmlElement root, ImportedGraph imported) {
    GraphMlImporter file = new GraphMlImporter(root);
    AttributedGraph graph = new AttributedGraph(source);
    root.children("graph").forEach(each -> graph.attributes().orElse(file.data(each)));
    graph.attributes().orElse(file.defaults("graph"));
    Attributes ofNodes = file.defaults("node");
    Attributes ofEdges = file.defaults("edge");
    root.all("node")
        .forEach(
            node ->
                graph.node(
                    node.line(),
                    node.require("id"),
                    labelled(node, file.data(node)).orElse(ofNodes)));
    root.all("edge")
        .forEach(
            edge ->
                graph.link(
                    edge.line(),
                    edge.require("source"),
                    edge.require("target"),
                    file.data(edge).orElse(ofEdges)));
    imported.note(root.all("hyperedge").count(), "hyperedge", "ignored");
    graph.addTo(imported);
  }

  private Attributes data(XmlElement owner) {
    Attributes attributes = new Attributes();
    for (XmlElement data : owner.children("data")) {
      attributes.put(keyNames.getOrDefault(data.require("key"), data.require("key")), data.text());
    }
    return attributes;
  }

  private Attributes defaults(String kind) {
    Attributes defaults = new Attributes();
    for (XmlElement key : root.children("key")) {
      if (List.of(kind, "all").contains(key.attribute("for").orElse("all"))) {
        String name = key.attribute("attr.name").orElse(key.require("id"));
        key.children("default").forEach(value -> defaults.put(name, value.text()));
      }
    }
    return defaults;
  }

  /**
   * Adds a label to a node that has none. yEd and igraph make up ids such as n0, and keep the
   * user's name in the drawing or in "name".
   */
  private static Attributes labelled(XmlElement node, Attributes data) {
    Attributes fallback = new Attributes();
    node.children("data").stream()
        .flatMap(each -> each.all("NodeLabel"))
        .map(XmlElement::text)
        .filter(text -> !text.isEmpty())
        .findFirst()
        .or(() -> data.get("name").filter(name -> node.require("id").matches("n\\d+")))
        .ifPresent(label -> fallback.put("label", label));
    return data.orElse(fallback);
  }
}
