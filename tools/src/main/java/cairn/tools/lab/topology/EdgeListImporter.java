package cairn.tools.lab.topology;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.Decimals;
import cairn.tools.lab.text.Header;
import cairn.tools.lab.text.Separator;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads a link on each line: two routers, then values that a header names, that carry their units,
 * or that are in networkx's braces. Rocketfuel's {@code .intra} files are such lists.
 */
final class EdgeListImporter {
  /** What a third column of bare numbers may hold. */
  enum ThirdColumn {
    DELAY("delay-ms"),
    WEIGHT("weight"),
    BANDWIDTH("bandwidth-mbps"),
    DISTANCE("distance-km"),
    IGNORED("column 3");

    private final String attribute;

    ThirdColumn(String attribute) {
      this.attribute = attribute;
    }
  }

  private static final Pattern FROM =
      Pattern.compile("(source|src|from|origin)(-?(node|router))?(-?id)?|(node|router)-?[1a]");
  private static final Pattern TO =
      Pattern.compile(
          "(target|dst|dest|destination|to)(-?(node|router))?(-?id)?|(node|router)-?[2b]");
  private static final Pattern IN_BRACES =
      Pattern.compile(
          "['\"]([^'\"]+)['\"]\\s*:\\s*(?:np\\.\\w+\\()?(?:['\"]([^'\"]*)['\"]|([^,})]*))");
  private static final Pattern TIME = Pattern.compile("(?i)[\\d.]+ ?[mun\u00b5]?s");
  private static final String EXPECTED =
      "expected two routers and perhaps a number, such as 'Paris1 Lyon2 3', or a format that 'cairn network --help' lists";

  private static final String ADJACENCY =
      "this looks like an adjacency %s; write one link on each line";
  private static final Pattern NO_ROW = Pattern.compile("(?s)(%|//).*|sep=.|[,;\\s]*");

  /** In CAIDA's AS relationships, -1 or 0 says whether two networks are customers or peers. */
  private static final Pattern AS_RELATIONSHIP = Pattern.compile("\\d+ \\d+ (-1|0)( [a-z]+)?");

  private static final Pattern KNOWN_ATTRIBUTE =
      Pattern.compile("(?i)^(delay|latency|weight|cost|metric|bandwidth|bw|capacity|dist|length)");
  private static final int SAMPLE_LINES = 1000;
  private static final int MAX_COLUMNS = 100;

  private record Row(int line, List<String> cells, String braces) {}

  private final TopologyText source;
  private final ImportedGraph imported;
  private final AttributedGraph graph;
  private final Set<String> seen = new HashSet<>();
  private final String fileName;
  private List<Row> rows = new ArrayList<>();
  private Optional<ThirdColumn> third;
  private Separator separator = Separator.SPACE;
  private Decimals decimals = new Decimals(false);

  private EdgeListImporter(
      TopologyText source, Optional<ThirdColumn> third, ImportedGraph imported) {
    this.source = source;
    this.third = third;
    this.imported = imported;
    graph = new AttributedGraph(source);
    fileName = String.valueOf(source.file().getFileName()).toLowerCase(Locale.ROOT);
  }

  static void read(TopologyText source, Optional<ThirdColumn> third, ImportedGraph imported) {
    EdgeListImporter file = new EdgeListImporter(source, third, imported);
    file.split();
    int header =
        IntStream.range(0, Math.min(SAMPLE_LINES, file.rows.size()))
            .filter(i -> isHeader(file.rows.get(i).cells))
            .findFirst()
            .orElse(-1);
    Optional<List<String>> commented = header < 0 ? file.commentedHeader() : Optional.empty();
    if (commented.isPresent()) {
      file.rows.add(0, new Row(0, commented.get(), ""));
      header = 0;
    }
    if (header >= 0) {
      file.readHeaded(header);
    } else if (!file.rows.isEmpty()) {
      file.dropAsRelationships();
      file.skipCounts();
      file.refuseAdjacencyLayouts();
      file.rows.forEach(row -> source.at(row.line, () -> file.readHeadless(row)));
    }
    file.decimals.note(imported::note);
    file.graph.addTo(imported);
  }

  private void split() {
    // The first pass keeps only a sample, so that a huge list is refused in little memory.
    List<String> sample = new ArrayList<>();
    EntryCount lines = new EntryCount(source);
    eachRow(
        (line, number) -> {
          lines.add("link", 1, number);
          if (sample.size() < SAMPLE_LINES) {
            sample.add(line.substring(0, bracesAt(line)).strip());
          }
        });
    separator =
        sample.stream().allMatch(EdgeListImporter::isSpaced)
            ? Separator.SPACE
            : Separator.of(sample, 2).orElse(Separator.SPACE);
    decimals = new Decimals(separator == Separator.SEMICOLON);
    EntryCount values = new EntryCount(source);
    eachRow(
        (line, number) -> {
          int braces = bracesAt(line);
          List<String> cells =
              new ArrayList<>(separator.cellsOrNone(line.substring(0, braces).strip()));
          while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
          }
          checkArgument(cells.size() <= MAX_COLUMNS, ADJACENCY, "matrix or list");
          values.add("", cells.size(), number);
          rows.add(new Row(number, List.copyOf(cells), line.substring(braces)));
        });
  }

  private void eachRow(ObjIntConsumer<String> reader) {
    source.eachLine(
        (line, number) -> {
          if (!NO_ROW.matcher(line).matches()) {
            reader.accept(line, number);
          }
        });
  }

  /** Returns where networkx's attributes begin, or the line's length if it has none. */
  private static int bracesAt(String line) {
    return line.endsWith("}") && line.indexOf('{') > 0 ? line.indexOf('{') : line.length();
  }

  /**
   * Whether a line is two words and then values. Spaces then separate its cells even if it holds
   * commas, as Rocketfuel's names do.
   */
  private static boolean isSpaced(String line) {
    List<String> words = TopologyText.words(line);
    return words.size() == 2
        ? !line.matches(".*[,;|].*")
        : words.size() > 2
            && !words.get(0).matches(".*[,;|]")
            && words.stream().skip(2).allMatch(word -> word.matches("[-\\d.][\\w.+/-]*|\\w+=.*"));
  }

  /**
   * Rewrites a number with a decimal comma or grouped digits for {@link Units}. Other cells stay.
   */
  private String plain(String cell) {
    return cell.matches("\\d+([.,' \u202f]\\d+){1,6}") && !cell.matches("(\\d+\\.){3}\\d+")
        ? Values.format(decimals.read(cell, 0, 1e18))
        : cell;
  }

  /** Finds a header in a comment, such as {@code # src dst bandwidth(kbps)}, that fits the rows. */
  private Optional<List<String>> commentedHeader() {
    if (third.isPresent() || rows.isEmpty()) {
      return Optional.empty();
    }
    int width = rows.get(0).cells.size();
    return source
        .text()
        .lines()
        .limit(rows.get(0).line - 1L)
        .map(line -> separator.cellsOrNone(line.replaceFirst("^\\s*[#%/]+", "")))
        .filter(cells -> width > 2 && cells.size() == width && isHeader(cells))
        .filter(cells -> cells.stream().anyMatch(KNOWN_ATTRIBUTE.asPredicate()))
        .findFirst();
  }

  private static boolean isHeader(List<String> cells) {
    List<String> keys = cells.stream().map(Header::key).toList();
    // Routers may be called node1 and node2, but then what follows them is a value.
    return indexOf(keys, FROM) >= 0
        && indexOf(keys, TO) >= 0
        && keys.stream().noneMatch(key -> key.matches("[\\d.].*"))
        && (keys.size() > 2 || !keys.get(0).matches("(node|router)-?[12ab]"));
  }

  private static int indexOf(List<String> keys, Pattern wanted) {
    return IntStream.range(0, keys.size())
        .filter(i -> wanted.matcher(keys.get(i)).matches())
        .findFirst()
        .orElse(-1);
  }

  private void readHeaded(int header) {
    List<String> keys = rows.get(header).cells.stream().map(Header::key).toList();
    imported.note(header, "line", "above the header ignored");
    int from = indexOf(keys, FROM);
    int to = indexOf(keys, TO);
    for (Row row : rows.subList(header + 1, rows.size())) {
      source.at(
          row.line,
          () -> {
            checkArgument(
                row.cells.size() > Math.max(from, to) && row.cells.size() <= keys.size(),
                "the row does not have the header's %s cells",
                keys.size());
            Attributes attributes = new Attributes();
            for (int i = 0; i < row.cells.size(); i++) {
              String cell = row.cells.get(i);
              if (i != from && i != to) {
                attributes.put(
                    keys.get(i).matches("cost|metric") && !keys.contains("weight")
                        ? "weight"
                        : rows.get(header).cells.get(i).replace(' ', '-'),
                    plain(cell));
              }
            }
            link(row, row.cells.get(from), row.cells.get(to), attributes);
          });
    }
  }

  private void dropAsRelationships() {
    if (third.isEmpty()
        && (separator == Separator.BAR || rows.stream().anyMatch(row -> row.cells.contains("-1")))
        && rows.stream()
            .allMatch(row -> AS_RELATIONSHIP.matcher(String.join(" ", row.cells)).matches())) {
      imported.note("read as CAIDA's AS relationships, whose third column is no delay");
      rows.replaceAll(row -> new Row(row.line, row.cells.subList(0, 2), ""));
    }
  }

  /**
   * Drops a first line that counts the nodes and links. In the output of the Inet generator, a line
   * with each node's position follows it, and those are dropped too.
   */
  private void skipCounts() {
    List<String> first = rows.get(0).cells;
    if (rows.size() < 3
        || first.isEmpty()
        || first.size() > 2
        || !first.stream().allMatch(cell -> cell.matches("\\d{1,6}"))) {
      return;
    }
    int nodes = Integer.parseInt(first.get(0));
    int links = Integer.parseInt(first.get(first.size() - 1));
    List<Row> rest = rows.subList(1, rows.size());
    if (first.size() == 2
        && rest.size() == nodes + links
        && rest.stream().allMatch(row -> row.cells.size() == 3)) {
      imported.note("read as Inet's output, whose third column is the weight");
      third = third.or(() -> Optional.of(ThirdColumn.WEIGHT));
      rows = rest.subList(nodes, rest.size());
      return;
    }
    Set<String> ends = new HashSet<>();
    rest.forEach(row -> row.cells.stream().limit(2).forEach(ends::add));
    boolean countsFit = rest.size() == links && ends.size() == nodes;
    if (first.size() == 1
        || (countsFit && (!ends.containsAll(first) || rest.get(0).cells.size() > 2))) {
      imported.note("the first line is taken for the size of the graph, and not for a link");
      rows = rest;
    } else if (countsFit) {
      imported.note("the first line is taken for a link; remove it if it counts nodes and links");
    }
  }

  private void refuseAdjacencyLayouts() {
    boolean isMatrix =
        rows.size() > 2
            && IntStream.range(0, rows.size())
                .allMatch(
                    i ->
                        rows.get(i).cells.size() == rows.size()
                            && rows.get(i).cells.get(i).matches("0(\\.0*)?(e\\+00)?"));
    List<Long> widths =
        rows.stream()
            .map(row -> row.cells.stream().skip(2).filter(Units::isBare).count())
            .distinct()
            .toList();
    if (isMatrix || (widths.size() > 1 && widths.stream().anyMatch(width -> width > 1))) {
      throw source.error(0, ADJACENCY.formatted(isMatrix ? "matrix" : "list"));
    }
  }

  private void readHeadless(Row row) {
    List<String> cells = row.cells;
    checkArgument(cells.size() >= (fileName.contains(".intra") ? 3 : 2), EXPECTED);
    Attributes attributes = new Attributes();
    for (Matcher entry = IN_BRACES.matcher(row.braces); entry.find(); ) {
      attributes.put(entry.group(1), entry.group(2) != null ? entry.group(2) : entry.group(3));
    }
    for (int i = 2; i < cells.size(); i++) {
      String cell = plain(cells.get(i));
      int equals = cell.indexOf('=');
      if (equals > 0) {
        attributes.put(cell.substring(0, equals), cell.substring(equals + 1));
      } else if (Units.isRate(cell) || TIME.matcher(cell).matches()) {
        attributes.put(Units.isRate(cell) ? "bandwidth" : "delay", cell);
      } else {
        checkArgument(
            Units.isBare(cell), "column %s holds %s; %s", i + 1, Words.quote(cell), EXPECTED);
        checkArgument(
            i > 2 || third.isPresent() || !cell.startsWith("-"),
            "%s is negative; if the column holds no delays, set 'third-column', such as to 'ignored'",
            Words.quote(cell + "ms"));
        attributes.put(i == 2 ? thirdColumn(cells.size()).attribute : "column " + (i + 1), cell);
      }
    }
    link(row, cells.get(0), cells.get(1), attributes);
  }

  private ThirdColumn thirdColumn(int width) {
    if (third.isPresent()) {
      return third.get();
    }
    checkArgument(
        width == 3,
        "the third column and those after it have no names; add a header, such as 'source target delay bandwidth', or set 'third-column'");
    if (fileName.contains("weights")) {
      imported.note("the third column is read as weights, not delays, because of the file's name");
      return ThirdColumn.WEIGHT;
    }
    if (!fileName.contains("latencies.intra")) {
      imported.note(
          "the third column is read as a delay in ms; 'third-column' can make it a weight, bandwidth or distance");
    }
    return ThirdColumn.DELAY;
  }

  private void link(Row row, String a, String b, Attributes attributes) {
    for (String end : List.of(a, b)) {
      if (seen.add(end)) {
        graph.node(row.line, end, new Attributes());
      }
    }
    graph.link(row.line, a, b, attributes);
  }
}
