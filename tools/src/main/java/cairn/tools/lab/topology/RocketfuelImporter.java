package cairn.tools.lab.topology;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads Rocketfuel's router maps. Its files of latencies and weights are edge lists. */
final class RocketfuelImporter {
  private static final Pattern ROUTER = Pattern.compile("(\\d+)\\s+@.*?->(.*)");
  private static final Pattern NEIGHBOUR = Pattern.compile("<(\\d+)>");

  private final ImportedGraph imported;
  private int external;

  private RocketfuelImporter(ImportedGraph imported) {
    this.imported = imported;
  }

  static void read(TopologyText source, ImportedGraph imported) {
    RocketfuelImporter importer = new RocketfuelImporter(imported);
    source.eachLine((line, number) -> importer.readLine(line));
    imported.note(importer.external, "external router", "dropped");
  }

  /** A line that starts with a minus is another ISP's router. */
  private void readLine(String line) {
    if (line.startsWith("-")) {
      external++;
      return;
    }
    Matcher router = ROUTER.matcher(line);
    checkArgument(
        router.matches(), "expected a router, such as '16 @Paris (2) -> <214> <341> =name r0'");
    imported.nodeIfNew(router.group(1));
    for (Matcher neighbour = NEIGHBOUR.matcher(router.group(2)); neighbour.find(); ) {
      imported.nodeIfNew(neighbour.group(1));
      imported.edge(new ImportedEdge(router.group(1), neighbour.group(1), null, null));
    }
  }
}
