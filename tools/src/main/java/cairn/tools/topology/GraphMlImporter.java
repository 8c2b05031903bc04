package cairn.tools.topology;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.input.InputException;
import cairn.forwarder.input.Values;
import cairn.forwarder.input.Words;
import java.io.StringReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.Objects;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Reads GraphML as the Internet Topology Zoo writes it. JGraphT's importers cannot name the line of
 * a bad value, so this walks the XML itself.
 */
final class GraphMlImporter {
  private static final int MAX_DEPTH = 20;
  private static final double EARTH_RADIUS_KM = 6371;
  private static final double FIBRE_MICROS_PER_KM = 5;

  /** A node or an edge, with its XML attributes and its data by lower-case key name. */
  private record Element(int line, String first, String second, Map<String, String> data) {}

  private record Place(double latitude, double longitude) {
    Duration delayTo(Place other) {
      double haversine =
          Math.pow(Math.sin((other.latitude - latitude) / 2), 2)
              + Math.cos(latitude)
                  * Math.cos(other.latitude)
                  * Math.pow(Math.sin((other.longitude - longitude) / 2), 2);
      double kilometres = 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, haversine)));
      return Duration.ofNanos(1000 * Math.round(kilometres * FIBRE_MICROS_PER_KM));
    }
  }

  private final Draft draft;
  private final Map<String, String> keyNames = new HashMap<>();
  private final List<Element> nodes = new ArrayList<>();
  private final List<Element> edges = new ArrayList<>();
  private final Map<String, Place> places = new HashMap<>();
  private int line;

  private GraphMlImporter(Draft draft) {
    this.draft = draft;
  }

  static void read(Path file, String text, Draft draft) {
    GraphMlImporter importer = new GraphMlImporter(draft);
    try {
      importer.parse(text);
      importer.addNodes();
      importer.addEdges();
    } catch (XMLStreamException e) {
      String cause = String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "");
      throw new InputException(
          file.toString(),
          e.getLocation() == null ? 0 : e.getLocation().getLineNumber(),
          "not valid XML: " + cause + " Check that the file is whole; entities are not resolved");
    } catch (MissingResourceException e) {
      // The JDK's parser has no message for this fault, and fails while looking for one.
      throw new InputException(
          file.toString(),
          0,
          "not valid XML: the DOCTYPE holds a character that is not allowed; remove the DOCTYPE");
    } catch (IllegalArgumentException e) {
      throw new InputException(file.toString(), importer.line, String.valueOf(e.getMessage()));
    }
  }

  private void parse(String text) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(text));
    Deque<Element> open = new ArrayDeque<>();
    StringBuilder characters = new StringBuilder();
    while (xml.hasNext()) {
      int event = xml.next();
      line = xml.getLocation().getLineNumber();
      if (event == XMLStreamConstants.START_ELEMENT) {
        checkArgument(
            open.size() < MAX_DEPTH, "elements are nested over the limit of %s deep", MAX_DEPTH);
        open.push(start(xml));
        characters.setLength(0);
      } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        characters.append(xml.getText());
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        String key = open.pop().first;
        if (xml.getLocalName().equals("data")
            && !open.isEmpty()
            && !characters.toString().isBlank()) {
          open.element().data.put(keyNames.getOrDefault(key, key), characters.toString().strip());
        }
      }
    }
  }

  private Element start(XMLStreamReader xml) {
    String tag = xml.getLocalName();
    String first =
        switch (tag) {
          case "node", "key" -> attribute(xml, "id");
          case "edge" -> attribute(xml, "source");
          case "data" -> attribute(xml, "key");
          default -> "";
        };
    Element element =
        new Element(
            line, first, tag.equals("edge") ? attribute(xml, "target") : "", new HashMap<>());
    if (tag.equals("key")) {
      keyNames.put(
          first,
          Words.normalise(
              Objects.requireNonNullElse(xml.getAttributeValue(null, "attr.name"), first)));
    } else if (tag.equals("node")) {
      nodes.add(element);
    } else if (tag.equals("edge")) {
      edges.add(element);
    }
    return element;
  }

  private static String attribute(XMLStreamReader xml, String name) {
    String value = xml.getAttributeValue(null, name);
    checkArgument(value != null, "<%s> has no '%s'; add it", xml.getLocalName(), name);
    return value;
  }

  private void addNodes() {
    for (Element node : nodes) {
      line = node.line;
      draft.node(node.first, node.data.getOrDefault("label", ""));
      String latitude = node.data.get("latitude");
      String longitude = node.data.get("longitude");
      if (latitude != null && longitude != null) {
        places.put(
            node.first,
            new Place(
                Math.toRadians(Values.number(latitude, -90, 90)),
                Math.toRadians(Values.number(longitude, -360, 360))));
      }
    }
    if (!places.isEmpty()) {
      draft.note(
          "delays that the file does not give are taken from distance, at 200 km a millisecond");
      draft.note(nodes.size() - places.size(), "node", "without coordinates");
    }
  }

  private void addEdges() {
    for (Element edge : edges) {
      line = edge.line;
      String given = edge.data.getOrDefault("delay", edge.data.get("latency"));
      String weight = edge.data.get("weight");
      Place from = places.get(edge.first);
      Place to = places.get(edge.second);
      Duration byDistance = from == null || to == null ? null : from.delayTo(to);
      draft.edge(
          edge.first,
          edge.second,
          given == null ? byDistance : LineImporters.delay(given),
          weight == null ? null : LineImporters.weight(weight));
    }
  }
}
