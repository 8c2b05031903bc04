package cairn.tools.lab.topology;

import com.google.common.collect.ImmutableMap;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The formats of topology files. A file's first lines decide its format, or else its extension. */
enum Format {
  XML("graphml|xml", "\\A<"),
  NODE_LINK("", Format.NEVER),
  MINI_NDN("conf", "\\A\\[\\s*\\w+\\s*\\]"),
  SNDLIB("", "(?im)\\A\\?SNDlib|^NODES\\s*\\($"),
  BRITE("brite", "(?i)\\ATopology:\\s*\\("),
  GML("gml", "(?im)^(?:Creator .*\\s)?graph\\s*\\["),
  REPETITA("", "(?i)\\ANODES(\\h+\\d+)?\\nlabel\\h+x\\h+y"),
  ABILENE("", Format.NEVER),
  NDNSIM("", "(?im)^router$"),
  ROCKETFUEL_MAP("cch", "\\A(?:\\d+\\s+@|-\\d+\\s+=)"),
  CAIRN("yaml|yml|json", "(?i)\\A(?:%YAML|\\{|---|[\"']?[\\w-]+[\"']?\\h*:(?:\\h|$|\\n))"),
  EDGE_LIST("", Format.NEVER);

  private static final String NEVER = "(?!)";
  private static final int FIRST_LINES = 200;
  private static final int FIRST_CHARACTERS = 1 << 20;
  private static final Pattern JSON_NODES = Pattern.compile("\"nodes\"\\s*+:\\s*+\\[");

  /** ndnSIM's files often copy Abilene's heading, but their rates have units and more columns. */
  private static final Pattern ABILENE_LINKS =
      Pattern.compile(
          "(?im)^\\h*+#.{0,40}\\(kbps\\).{0,40}\\R\\s*+\\S++\\h++\\S++\\h++\\d++\\h++[\\d.]++\\h*+$");

  /** Formats that are not read, each with how it begins. Several could pass for edge lists. */
  private static final ImmutableMap<String, String> UNREAD =
      ImmutableMap.<String, String>builder()
          .put("Graphviz DOT", "(?im)^(strict )?(di)?graph\\b[^\\[\\n]{0,200}\\n?\\{")
          .put("Pajek", "(?im)^\\*(vertices|network)\\b")
          .put(
              "an OMNeT++ NED file",
              "(?m)^(package [\\w.]++;|network \\w++( extends|\\s*+\\{))|<-->")
          .put("Matrix Market", "(?i)\\A%%MatrixMarket")
          .put("DIMACS", "(?m)^p (sp|edge|max|min|col) \\d++ \\d++$")
          .put("an ns-2 script", "(?m)^\\$ns_? (du|sim)plex-link ")
          .put("a Python script", "(?m)^(from [\\w.]++ import |class \\w++\\h?\\()")
          .put("GT-ITM's output", "(?m)^(GRAPH \\(#nodes|\\* GraphBase graph)")
          .put("UCINET DL", "(?i)\\Adl\\s++n\\h?=")
          .put("GUESS GDF", "(?i)\\Anodedef>")
          .put("LEDA", "\\ALEDA\\.GRAPH")
          .put("Tulip", "\\A\\(tlp ")
          .put("CAIDA's ITDK", "(?m)^(link L|node N)\\d++:")
          .put("CAIDA's AS links", "(?m)^[DI]\\t\\d[\\d_,]*+\\t\\d[\\d_,]*+\\t\\d")
          .put("a Repetita demand file", "\\ADEMANDS \\d")
          .buildOrThrow();

  private final String extensions;
  private final Pattern start;

  Format(String extensions, String start) {
    this.extensions = extensions;
    this.start = Pattern.compile(start);
  }

  /** Returns the file's format, and refuses by name a known format that has no importer. */
  static Format of(TopologyText source) {
    String name = String.valueOf(source.file().getFileName()).toLowerCase(Locale.ROOT);
    if (name.matches(".*\\.ya?ml(\\.gz)?")) {
      return CAIRN;
    }
    String text = source.text();
    String head =
        text.substring(0, Math.min(text.length(), FIRST_CHARACTERS))
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#") && !line.startsWith(";"))
            .limit(FIRST_LINES)
            .collect(Collectors.joining("\n"));
    if (head.startsWith("{") && JSON_NODES.matcher(text).find()) {
      return NODE_LINK;
    }
    Format format =
        Stream.concat(
                Stream.of(values()).filter(each -> each.start.matcher(head).find()),
                Stream.of(values())
                    .filter(
                        each ->
                            name.matches(".*\\.(" + each.extensions + ")(\\.(gz|xz|bz2|zst))?")))
            .findFirst()
            .orElse(EDGE_LIST);
    // DOT also has lines that begin with "graph [", but only after a brace.
    if (format == EDGE_LIST || (format == GML && head.matches("(?s)[^\\[{]*+\\{.*"))) {
      refuseUnread(source, head);
    }
    return format == NDNSIM && ABILENE_LINKS.matcher(text).find() ? ABILENE : format;
  }

  private static void refuseUnread(TopologyText source, String head) {
    UNREAD.forEach(
        (title, start) -> {
          if (Pattern.compile(start).matcher(head).find()) {
            throw source.error(
                0,
                "this is "
                    + title
                    + ", which Cairn does not read; save the graph as GraphML, GML or an edge list");
          }
        });
  }
}
