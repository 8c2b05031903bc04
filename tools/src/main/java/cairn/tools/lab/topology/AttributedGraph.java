package cairn.tools.lab.topology;

import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Holds a graph from a format whose nodes and links have named attributes, such as GraphML. It is
 * interpreted only once it is whole, because units and coordinates depend on all of it.
 */
final class AttributedGraph {
  private static final double MAX_COORDINATE = 1e12;

  private record Node(int line, String id, Attributes attributes) {}

  private record Link(int line, String a, String b, Attributes attributes) {}

  private final TopologyText source;
  private final EntryCount count;
  private final Attributes graphAttributes = new Attributes();
  private final List<Node> nodes = new ArrayList<>();
  private final List<Link> links = new ArrayList<>();
  private final Map<String, Coordinates> places = new LinkedHashMap<>();
  private boolean mayBeDrawing;

  AttributedGraph(TopologyText source) {
    this.source = source;
    count = new EntryCount(source);
  }

  /** Returns the attributes of the whole graph, such as its units. */
  Attributes attributes() {
    return graphAttributes;
  }

  /** Marks the coordinates as possibly those of a drawing, for a format that does not say. */
  void doubtCoordinates() {
    mayBeDrawing = true;
  }

  void node(int line, String id, Attributes attributes) {
    count.add("node", 1 + attributes.names().size(), line);
    nodes.add(new Node(line, id, attributes));
  }

  void link(int line, String a, String b, Attributes attributes) {
    count.add("link", 1 + attributes.names().size(), line);
    links.add(new Link(line, a, b, attributes));
  }

  void addTo(ImportedGraph imported) {
    for (Node node : nodes) {
      source.at(
          node.line,
          () -> {
            imported.node(node.id, node.attributes.get("label").orElse(""));
            placeOf(node.attributes).ifPresent(place -> places.put(node.id, place));
          });
    }
    dropDrawing(imported);
    LinkAttributes meanings =
        new LinkAttributes(
            graphAttributes, links.stream().map(Link::attributes).toList(), imported);
    for (Link link : links) {
      source.at(
          link.line,
          () ->
              imported.edge(
                  meanings.edge(link.a, link.b, link.attributes, delayByCoordinates(link))));
    }
    if (!places.isEmpty()) {
      imported.note(nodes.size() - places.size(), "node", "without coordinates");
    }
    meanings.noteIgnored();
  }

  private static Optional<Coordinates> placeOf(Attributes node) {
    return node.get("latitude", "lat")
        .flatMap(
            latitude ->
                node.get("longitude", "lon", "lng", "long")
                    .map(
                        longitude -> new Coordinates(coordinate(latitude), coordinate(longitude))));
  }

  private static double coordinate(String text) {
    return Values.number(text, -MAX_COORDINATE, MAX_COORDINATE);
  }

  /**
   * Discards coordinates that belong to a drawing: many are out of range for degrees, or all lie in
   * the unit square. If only a few are out of range, they are mistakes and the file is refused.
   */
  private void dropDrawing(ImportedGraph imported) {
    List<Node> outOfRange =
        nodes.stream()
            .filter(node -> places.containsKey(node.id) && !places.get(node.id).isOnEarth())
            .toList();
    if (!outOfRange.isEmpty() && !mayBeDrawing && 4 * outOfRange.size() <= places.size()) {
      throw source.error(
          outOfRange.get(0).line,
          "node "
              + Words.quote(outOfRange.get(0).id)
              + " is not on the Earth; a latitude is from -90 to 90, and a longitude from -360 to 360");
    }
    boolean isLayout =
        mayBeDrawing
            && !places.isEmpty()
            && places.values().stream()
                .allMatch(
                    place -> Math.abs(place.latitude()) <= 1 && Math.abs(place.longitude()) <= 1);
    if (!outOfRange.isEmpty() || isLayout) {
      if (links.stream().anyMatch(link -> link.attributes.get("dist", "delay").isEmpty())) {
        imported.note(
            "the coordinates are those of a drawing, not degrees, so they give no delays");
      }
      places.clear();
    }
  }

  private Optional<Duration> delayByCoordinates(Link link) {
    Coordinates from = places.get(link.a);
    Coordinates to = places.get(link.b);
    return from == null || to == null ? Optional.empty() : Optional.of(from.delayTo(to));
  }
}
