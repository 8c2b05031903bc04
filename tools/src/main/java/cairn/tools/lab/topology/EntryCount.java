package cairn.tools.lab.topology;

import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.util.input.ValueCount;

/**
 * Counts what a parser has taken from a topology file so far, so that a file which is too large is
 * refused while it is being parsed, and not after it has filled the memory.
 */
final class EntryCount {
  /** A file may list each link in both directions, and some in parallel. */
  static final int MAX_LINKS = 5 * NetworkBuilder.MAX_LINKS / 2;

  static final String TOO_MANY_LINKS =
      "the file is over the limit of %s links, of which at most %s may be distinct"
          .formatted(MAX_LINKS, NetworkBuilder.MAX_LINKS);

  private final TopologyText source;
  private final ValueCount values;
  private int nodes;
  private int links;

  EntryCount(TopologyText source) {
    this.source = source;
    values = new ValueCount(source.file().toString());
  }

  /** Counts an entry of so many values. Its {@code kind} is the file's own word for it. */
  void add(String kind, int size, int line) {
    values.add(size, line);
    if (kind.equals("node") && ++nodes > NetworkBuilder.MAX_ROUTERS) {
      throw source.error(line, "a network has at most " + NetworkBuilder.MAX_ROUTERS + " routers");
    }
    if ((kind.equals("edge") || kind.equals("link")) && ++links > MAX_LINKS) {
      throw source.error(line, TOO_MANY_LINKS);
    }
  }
}
