package cairn.tools.lab.topology;

import cairn.forwarder.util.input.YamlNode;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** An XML element that knows its line, which those of the JDK's DOM and of JGraphT do not. */
final class XmlElement {
  private final TopologyText source;
  private final String tag;
  private final int line;
  private final Map<String, String> attributes;
  private final List<XmlElement> children = new ArrayList<>();
  private final StringBuilder text = new StringBuilder(0);

  private XmlElement(TopologyText source, String tag, int line, Map<String, String> attributes) {
    this.source = source;
    this.tag = tag;
    this.line = line;
    this.attributes = Map.copyOf(attributes);
  }

  /** Parses a file and returns its root. Entities are not resolved. */
  static XmlElement parse(TopologyText source) {
    try {
      return read(source);
    } catch (XMLStreamException e) {
      String cause = String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "");
      throw source.error(
          e.getLocation() == null ? 0 : e.getLocation().getLineNumber(),
          "not valid XML: " + cause + " Check that the file is whole; entities are not resolved");
    } catch (MissingResourceException e) {
      // The JDK's parser has no message for this fault, and fails while looking for one.
      throw source.error(
          0,
          "not valid XML: the DOCTYPE holds a character that is not allowed; remove the DOCTYPE");
    }
  }

  private static XmlElement read(TopologyText source) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // XML allows nothing before its declaration, but pasted text often has blank lines there.
    String text = source.text().replaceFirst("\\A(\\s+)(<\\?xml[^>]*>)", "$2$1");
    XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(text));
    Deque<XmlElement> open = new ArrayDeque<>(List.of(new XmlElement(source, "", 0, Map.of())));
    EntryCount count = new EntryCount(source);
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        int line = xml.getLocation().getLineNumber();
        if (open.size() > YamlNode.MAX_DEPTH) {
          throw source.error(
              line, "elements are nested over the limit of " + YamlNode.MAX_DEPTH + " deep");
        }
        count.add(xml.getLocalName(), 1 + xml.getAttributeCount(), line);
        Map<String, String> attributes = new HashMap<>();
        for (int i = 0; i < xml.getAttributeCount(); i++) {
          attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
        }
        XmlElement element = new XmlElement(source, xml.getLocalName(), line, attributes);
        open.element().children.add(element);
        open.push(element);
      } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        open.element().text.append(xml.getText());
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        open.pop();
      }
    }
    return open.element().children.get(0);
  }

  /** Returns the tag without its namespace. */
  String tag() {
    return tag;
  }

  int line() {
    return line;
  }

  /** Returns the element's own text, without that of its children. */
  String text() {
    return text.toString().strip();
  }

  Optional<String> attribute(String name) {
    return Optional.ofNullable(attributes.get(name));
  }

  String require(String name) {
    return attribute(name)
        .orElseThrow(() -> source.error(line, "<" + tag + "> has no '" + name + "'; add it"));
  }

  List<XmlElement> children(String childTag) {
    return children.stream().filter(child -> child.tag.equals(childTag)).toList();
  }

  /** Returns the text of a child that must be there. */
  String textOf(String childTag) {
    return children(childTag).stream()
        .findFirst()
        .orElseThrow(() -> source.error(line, "<" + tag + "> has no <" + childTag + ">; add it"))
        .text();
  }

  /** Returns the descendants with this tag, in the file's order. */
  Stream<XmlElement> all(String wanted) {
    return children.stream()
        .flatMap(
            child ->
                Stream.concat(
                    child.tag.equals(wanted) ? Stream.of(child) : Stream.empty(),
                    child.all(wanted)));
  }
}
