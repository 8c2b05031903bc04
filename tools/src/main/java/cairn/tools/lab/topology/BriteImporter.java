package cairn.tools.lab.topology;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the output of the BRITE generator, in its Java or C++ form. */
final class BriteImporter {
  private static final Pattern SECTION =
      Pattern.compile("(?i)(nodes|edges)\\s*:\\s*(?:\\(\\s*(\\d{1,9})\\s*\\))?.*");

  private final ImportedGraph imported;
  private String section = "";
  private int missingEdges;

  private BriteImporter(ImportedGraph imported) {
    this.imported = imported;
  }

  static void read(TopologyText source, ImportedGraph imported) {
    BriteImporter importer = new BriteImporter(imported);
    source.eachLine((line, number) -> importer.readLine(line.replace('\0', ' ').strip()));
    imported.note(
        importer.missingEdges, "edge", "fewer than the heading says; check that the file is whole");
  }

  private void readLine(String line) {
    Matcher heading = SECTION.matcher(line);
    if (heading.matches()) {
      section = heading.group(1);
      missingEdges =
          section.equalsIgnoreCase("edges") && heading.group(2) != null
              ? Integer.parseInt(heading.group(2))
              : 0;
    } else if (!line.isEmpty() && section.equalsIgnoreCase("nodes")) {
      imported.node(TopologyText.words(line).get(0), "");
    } else if (!line.isEmpty() && section.equalsIgnoreCase("edges")) {
      readEdge(TopologyText.words(line));
      missingEdges--;
    }
  }

  /** Some models write -1 for what they do not assign. */
  private void readEdge(List<String> words) {
    checkArgument(
        words.size() >= 6,
        "expected an edge: its id, two nodes, length, delay in ms and bandwidth in Mbit/s");
    imported.edge(
        new ImportedEdge(
            words.get(1),
            words.get(2),
            words.get(4).startsWith("-") ? null : Units.delay(words.get(4), "ms"),
            null,
            words.get(5).startsWith("-") ? 0 : Units.bandwidth(words.get(5), "Mbps"),
            0));
  }
}
