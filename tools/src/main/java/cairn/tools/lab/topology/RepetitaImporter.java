package cairn.tools.lab.topology;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Values;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads the graphs of Repetita and DEFO. A link names its nodes by their positions from 0, and
 * gives its bandwidth in kbit/s and its delay in microseconds, or in milliseconds in DEFO's files.
 */
final class RepetitaImporter {
  private static final Pattern DEFO_LABEL = Pattern.compile("(?m)^Link_\\d");
  private static final Pattern DELAY_OF_THREE_DIGITS =
      Pattern.compile("(?m)^\\S++(?:\\h++\\S++){4}\\h++\\d{3}");

  private final ImportedGraph imported;
  private final String delayUnit;
  private int nodes;
  private boolean inEdges;
  private long missingEdges;

  private RepetitaImporter(ImportedGraph imported, String delayUnit) {
    this.delayUnit = delayUnit;
    this.imported = imported;
  }

  static void read(TopologyText source, ImportedGraph imported) {
    // DEFO's files, which Repetita ships, keep Rocketfuel's milliseconds and do not say so.
    boolean isDefo =
        DEFO_LABEL.matcher(source.text()).find()
            && !DELAY_OF_THREE_DIGITS.matcher(source.text()).find();
    RepetitaImporter importer = new RepetitaImporter(imported, isDefo ? "ms" : "us");
    imported.note(
        "read as Repetita: bandwidths are in kbit/s, and delays in "
            + (isDefo ? "milliseconds, as DEFO's files have them" : "microseconds"));
    source.eachLine((line, number) -> importer.readLine(TopologyText.words(line)));
    imported.note(
        importer.missingEdges, "edge", "fewer than the heading says; check that the file is whole");
  }

  private void readLine(List<String> words) {
    String line = String.join(" ", words);
    if (line.matches("(?i)EDGES( \\d{1,9})?")) {
      inEdges = true;
      missingEdges = words.size() > 1 ? Long.parseLong(words.get(1)) : 0;
    } else if (line.matches("(?i)NODES( \\d+)?|label (x y|src dest weight bw delay)")) {
      return;
    } else if (inEdges) {
      checkArgument(words.size() == 6, "expected an edge: label src dest weight bw delay");
      missingEdges--;
      imported.edge(
          new ImportedEdge(
              node(words.get(1)),
              node(words.get(2)),
              Units.delay(words.get(5), delayUnit),
              Units.weight(words.get(3)),
              Units.bandwidth(words.get(4), "kbps"),
              0));
    } else {
      checkArgument(words.size() == 3, "expected a node: label x y");
      imported.node(Integer.toString(nodes++), words.get(0));
    }
  }

  private String node(String position) {
    return Long.toString(Values.integer(position, 0, nodes - 1));
  }
}
