package cairn.tools.lab.topology;

import cairn.forwarder.util.input.Words;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads node-link JSON, as networkx, TopoHub and D3 have it. */
final class NodeLinkImporter {
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private record Item(int line, JsonNode json) {}

  private final TopologyText source;
  private final AttributedGraph graph;
  private final List<Item> nodes = new ArrayList<>();
  private final List<Item> links = new ArrayList<>();

  private NodeLinkImporter(TopologyText source) {
    this.source = source;
    graph = new AttributedGraph(source);
  }

  static void read(TopologyText source, ImportedGraph imported) {
    NodeLinkImporter file = new NodeLinkImporter(source);
    try (JsonParser counted = JSON.createParser(source.text());
        JsonParser parser = JSON.createParser(source.text())) {
      file.checkSize(counted);
      file.parse(parser);
    } catch (JacksonException e) {
      throw source.error(
          e.getLocation() == null ? 0 : e.getLocation().getLineNr(),
          "not valid JSON: "
              + e.getOriginalMessage().replaceFirst("(?s) \\(start marker.*", "")
              + "; check that the file is whole");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    file.addLinks(file.addNodes(), imported);
    file.graph.addTo(imported);
  }

  /** Counts the nodes, links and values without keeping any. */
  private void checkSize(JsonParser parser) throws IOException {
    EntryCount count = new EntryCount(source);
    for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
      JsonStreamContext context = parser.getParsingContext();
      String list =
          token == JsonToken.START_OBJECT && context.getNestingDepth() == 3
              ? String.valueOf(context.getParent().getParent().getCurrentName())
              : "";
      count.add(
          CharMatcher.is('s').trimTrailingFrom(list),
          token.isStructEnd() ? 0 : 1,
          parser.currentTokenLocation().getLineNr());
    }
  }

  /**
   * Reads the nodes and links one by one, because a whole JSON tree would lose their line numbers.
   */
  private void parse(JsonParser parser) throws IOException {
    parser.nextToken();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = Words.normalise(parser.currentName());
      JsonToken start = parser.nextToken();
      if (start == JsonToken.START_ARRAY && key.matches("nodes|links|edges")) {
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          int line = parser.currentTokenLocation().getLineNr();
          (key.equals("nodes") ? nodes : links).add(new Item(line, JSON.readTree(parser)));
        }
      } else if (start == JsonToken.START_OBJECT && key.equals("graph")) {
        graph.attributes().orElse(attributes(JSON.readTree(parser)));
      } else {
        parser.skipChildren();
      }
    }
  }

  private List<String> addNodes() {
    List<String> ids = new ArrayList<>();
    for (Item node : nodes) {
      JsonNode named = node.json.has("id") ? node.json.get("id") : node.json.path("name");
      String id = node.json.isObject() ? text(named) : text(node.json);
      ids.add(id.isEmpty() ? Integer.toString(ids.size()) : id);
      Attributes attributes = attributes(node.json);
      Attributes fallback = new Attributes();
      attributes.get("name").ifPresent(name -> fallback.put("label", name));
      JsonNode position = node.json.path("pos");
      if (position.path(0).isNumber() && position.path(1).isNumber()) {
        fallback
            .put("longitude", position.get(0).asText())
            .put("latitude", position.get(1).asText());
        graph.doubtCoordinates();
      }
      graph.node(node.line, ids.get(ids.size() - 1), attributes.orElse(fallback));
    }
    return ids;
  }

  /** D3 and old networkx refer to a node by its place in the list. */
  private void addLinks(List<String> ids, ImportedGraph imported) {
    List<String> ends =
        links.stream()
            .flatMap(
                link -> List.of(end(link, "source", "from"), end(link, "target", "to")).stream())
            .toList();
    Set<String> indexes =
        Set.copyOf(IntStream.range(0, ids.size()).mapToObj(Integer::toString).toList());
    boolean byIndex = !Set.copyOf(ids).containsAll(ends) && indexes.containsAll(ends);
    if (byIndex) {
      imported.note(
          "links name no ids, so their ends are read as places in the list of nodes, from 0");
    }
    List<String> named =
        byIndex ? ends.stream().map(end -> ids.get(Integer.parseInt(end))).toList() : ends;
    for (int i = 0; i < links.size(); i++) {
      graph.link(
          links.get(i).line, named.get(2 * i), named.get(2 * i + 1), attributes(links.get(i).json));
    }
  }

  private String end(Item link, String key, String otherKey) {
    JsonNode end = link.json.has(key) ? link.json.get(key) : link.json.path(otherKey);
    String id = text(end.has("id") ? end.get("id") : end);
    if (id.isEmpty()) {
      throw source.error(link.line, "the link has no '" + key + "'; add it");
    }
    return id;
  }

  private static Attributes attributes(JsonNode owner) {
    Attributes attributes = new Attributes();
    owner.properties().stream()
        .filter(
            field ->
                field.getValue().isValueNode() && !field.getKey().matches("source|target|from|to"))
        .forEach(field -> attributes.put(field.getKey(), text(field.getValue())));
    return attributes;
  }

  /** An id may be a list, as those of networkx's grids are. */
  private static String text(JsonNode value) {
    return value.isContainerNode() ? value.toString() : value.asText("");
  }
}
