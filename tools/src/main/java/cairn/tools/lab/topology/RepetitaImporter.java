package cairn.tools.lab.topology;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Values;
import java.util.List;

/**
 * Reads the graphs of Repetita and DEFO. A link names its nodes by their positions from 0, and
 * gives its bandwidth in kbit/s and its delay in microseconds.
 */
final class RepetitaImporter {
  private final ImportedGraph imported;
  private int nodes;
  private boolean inEdges;
  private long missingEdges;

  private RepetitaImporter(ImportedGraph imported) {
    this.imported = imported;
  }

  static void read(TopologyText source, ImportedGraph imported) {
    RepetitaImporter importer = new RepetitaImporter(imported);
    imported.note("read as Repetita: delays are in microseconds, and bandwidths in kbit/s");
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
              Units.delay(words.get(5), "us"),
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
