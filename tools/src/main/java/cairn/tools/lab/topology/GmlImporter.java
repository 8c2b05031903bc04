package cairn.tools.lab.topology;

import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the Graph Modelling Language: keys, each with a number, a string or a list in brackets. */
final class GmlImporter {
  private static final Pattern TOKEN =
      Pattern.compile("[\\s\\h]++|#[^\\r\\n]*+|(\"[^\"]*+\"|[\\[\\]\"]|[^\\s\\h\\[\\]\"]++)");
  private static final Pattern KEY = Pattern.compile("[\\p{L}_][\\p{L}\\w.-]*");
  private static final Pattern ENTITY =
      Pattern.compile("&(?:#(\\d{1,6})|#x(\\p{XDigit}{1,5})|(\\w+));");

  /** HTML's names for U+00C0 to U+00FF, by which GML writes Latin-1. */
  private static final String LETTERS =
      "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml"
          + " ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig"
          + " agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml"
          + " eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";

  private record Entry(int line, String key, String value, List<Entry> list) {
    List<Entry> all(String wanted) {
      return list.stream().filter(entry -> entry.key.equals(wanted)).toList();
    }
  }

  private final TopologyText source;
  private final Matcher tokens;
  private final EntryCount count;
  private int line = 1;

  private GmlImporter(TopologyText source) {
    this.source = source;
    count = new EntryCount(source);
    tokens = TOKEN.matcher(source.text());
  }

  static void read(TopologyText source, ImportedGraph imported) {
    GmlImporter file = new GmlImporter(source);
    List<Entry> graphs = new Entry(0, "", "", file.list(0)).all("graph");
    if (graphs.size() != 1) {
      throw source.error(
          0, "a GML file must hold one 'graph [ ... ]', and this has " + graphs.size());
    }
    AttributedGraph graph = new AttributedGraph(source);
    graph.attributes().orElse(attributes(graphs.get(0)));
    for (Entry node : graphs.get(0).all("node")) {
      Attributes attributes = attributes(node);
      Attributes fallback = new Attributes();
      node.all("labelgraphics")
          .forEach(label -> label.all("text").forEach(text -> fallback.put("label", text.value)));
      attributes.get("name").ifPresent(name -> fallback.put("label", name));
      graph.node(node.line, file.require(node, "id"), attributes.orElse(fallback));
    }
    for (Entry edge : graphs.get(0).all("edge")) {
      graph.link(
          edge.line, file.require(edge, "source"), file.require(edge, "target"), attributes(edge));
    }
    graph.addTo(imported);
  }

  private static Attributes attributes(Entry owner) {
    Attributes attributes = new Attributes();
    owner.list.stream()
        .filter(entry -> !entry.key.equals("source") && !entry.key.equals("target"))
        .forEach(entry -> attributes.put(entry.key, entry.value));
    return attributes;
  }

  private String require(Entry owner, String key) {
    return owner.all(key).stream()
        .findFirst()
        .orElseThrow(
            () -> source.error(owner.line, "the " + owner.key + " has no '" + key + "'; add it"))
        .value;
  }

  private List<Entry> list(int depth) {
    if (depth > YamlNode.MAX_DEPTH) {
      throw source.error(
          line, "lists are nested over the limit of " + YamlNode.MAX_DEPTH + " deep");
    }
    List<Entry> entries = new ArrayList<>();
    String end = depth == 0 ? "" : "]";
    for (String token = next(); !token.equals(end); token = next()) {
      int at = line;
      if (!KEY.matcher(token).matches()) {
        throw invalid("a key", token);
      }
      String key = token.toLowerCase(Locale.ROOT).intern();
      count.add(depth == 1 ? key : "", 1, at);
      String value = next();
      if (value.isEmpty() || value.equals("]") || value.equals("\"")) {
        throw invalid("a value for " + Words.quote(token), value);
      }
      entries.add(
          value.equals("[")
              ? new Entry(at, key, "", list(depth + 1))
              : new Entry(at, key, unquoted(value), List.of()));
    }
    return entries;
  }

  private RuntimeException invalid(String expected, String found) {
    return source.error(
        line,
        "not valid GML: expected "
            + expected
            + ", not "
            + (found.isEmpty() ? "the end of the file" : Words.quote(found))
            + "; check the brackets and quotes");
  }

  /** Returns the next token, or an empty string at the end. */
  private String next() {
    while (tokens.find()) {
      line += (int) tokens.group().chars().filter(c -> c == '\n').count();
      if (tokens.group(1) != null) {
        return tokens.group(1);
      }
    }
    return "";
  }

  private static String unquoted(String value) {
    return value.startsWith("\"")
        ? ENTITY
            .matcher(value.substring(1, value.length() - 1))
            .replaceAll(entity -> Matcher.quoteReplacement(character(entity)))
        : value;
  }

  private static String character(MatchResult entity) {
    String name = entity.group(3);
    if (name == null) {
      return Character.toString(
          entity.group(1) != null
              ? Integer.parseInt(entity.group(1))
              : Integer.parseInt(entity.group(2), 16));
    }
    int markup = List.of("amp", "quot", "lt", "gt", "apos", "nbsp").indexOf(name);
    int letter = TopologyText.words(LETTERS).indexOf(name);
    return markup >= 0
        ? "&\"<>' ".substring(markup, markup + 1)
        : letter >= 0 ? Character.toString(0xc0 + letter) : entity.group();
  }
}
