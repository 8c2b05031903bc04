package cairn.tools.lab.topology;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Words;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads ndnSIM's annotated topologies. Their positions are only for drawing. */
final class NdnSimImporter {
  private static final Pattern QUEUE =
      Pattern.compile("(?:.*,Max(?:Packets|Size)=)?(\\d+)p?(?:,.*)?");

  private final ImportedGraph imported;
  private String section = "";

  private NdnSimImporter(ImportedGraph imported) {
    this.imported = imported;
  }

  static void read(TopologyText source, ImportedGraph imported) {
    NdnSimImporter importer = new NdnSimImporter(imported);
    source.eachLine((line, number) -> importer.readLine(line));
  }

  private void readLine(String line) {
    if (line.equalsIgnoreCase(section.isEmpty() ? "router" : "link")) {
      section = Words.normalise(line);
    } else if (section.equals("router")) {
      imported.node(TopologyText.words(line).get(0), "");
    } else if (section.equals("link")) {
      readLink(TopologyText.words(line));
    }
  }

  /**
   * The columns are the two routers, the rate, the metric, the delay, the queue and a loss model.
   */
  private void readLink(List<String> words) {
    checkArgument(words.size() >= 2, "expected a link, such as 'a b 10Mbps 1 5ms 20'");
    if (words.size() > 2 && Units.isBare(words.get(2))) {
      imported.note("a rate with no unit is read in bit/s, as ns-3 does");
    }
    if (words.size() > 4 && Units.isBare(words.get(4))) {
      imported.note("a delay with no unit is read in seconds, as ns-3 does");
    }
    if (words.size() > 6) {
      imported.note("loss models are ignored");
    }
    imported.edge(
        new ImportedEdge(
            words.get(0),
            words.get(1),
            words.size() > 4 ? Units.delay(words.get(4), "s") : null,
            words.size() > 3 ? Units.weight(words.get(3)) : null,
            words.size() > 2 ? Units.bandwidth(words.get(2), "bps") : 0,
            words.size() > 5 ? queue(words.get(5)) : 0));
  }

  private int queue(String text) {
    Matcher packets = QUEUE.matcher(text);
    if (!Units.isBare(text)) {
      imported.note("of a queue's description only its length in packets is read");
    }
    return packets.matches() ? Units.queue(packets.group(1)) : 0;
  }
}
