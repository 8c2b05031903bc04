package cairn.tools.lab.topology;

import cairn.forwarder.util.input.Words;
import java.util.Optional;

/** Hands a file in another program's format to that format's reader. */
final class Importer {
  private Importer() {}

  /**
   * Returns true for GraphML and Mini-NDN. Their bandwidths are ignored by default when a scenario
   * fetches single packets, because the results of stored scenarios depend on that.
   */
  static boolean read(
      Format format,
      TopologyText source,
      Optional<EdgeListImporter.ThirdColumn> third,
      ImportedGraph imported) {
    switch (format) {
      case XML -> {
        return readXml(source, imported);
      }
      case NODE_LINK -> NodeLinkImporter.read(source, imported);
      case MINI_NDN -> MiniNdnImporter.read(source, imported);
      case SNDLIB -> SndlibImporter.readNative(source, imported);
      case BRITE -> BriteImporter.read(source, imported);
      case GML -> GmlImporter.read(source, imported);
      case REPETITA -> RepetitaImporter.read(source, imported);
      case ABILENE -> AbileneImporter.read(source, imported);
      case NDNSIM -> NdnSimImporter.read(source, imported);
      case ROCKETFUEL_MAP -> RocketfuelImporter.read(source, imported);
      case EDGE_LIST -> EdgeListImporter.read(source, third, imported);
      case CAIRN -> throw new IllegalStateException("a network file needs no import");
    }
    return format == Format.MINI_NDN;
  }

  private static boolean readXml(TopologyText source, ImportedGraph imported) {
    XmlElement root = XmlElement.parse(source);
    switch (root.tag()) {
      case "graphml", "graph" -> {
        GraphMlImporter.read(source, root, imported);
        return true;
      }
      case "network" -> SndlibImporter.readXml(source, root, imported);
      case "topology" -> FnssImporter.read(source, root, imported);
      default ->
          throw source.error(
              root.line(),
              "XML whose root element is "
                  + Words.quote(root.tag())
                  + " is not read; use GraphML, SNDlib's or fnss's");
    }
    return false;
  }
}
