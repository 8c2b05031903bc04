package cairn.tools.lab.scenario;

import cairn.forwarder.daemon.config.StoreSection;
import cairn.forwarder.network.Network;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;

/** A cache size as a scenario gives it: in packets, in bytes, or as a share of the catalogue. */
record CacheSize(YamlNode place, Unit unit, double amount) {
  private static final double MAX_PERCENT = 100_000;

  enum Unit {
    PACKETS,
    BYTES,
    PERCENT
  }

  static CacheSize read(YamlNode node) {
    String text = node.text().strip();
    if (text.endsWith("%")) {
      String number = text.substring(0, text.length() - 1);
      return new CacheSize(
          node, Unit.PERCENT, node.as(whole -> Values.number(number, 0, MAX_PERCENT)));
    }
    return text.matches("(?i).*b")
        ? new CacheSize(
            node,
            Unit.BYTES,
            node.as(size -> (double) Values.byteSize(size, 0, StoreSection.MAX_BYTES)))
        : new CacheSize(node, Unit.PACKETS, node.integer(0, Network.MAX_CAPACITY));
  }

  /** The limit in packets. */
  int packets(ContentSizes content) {
    double packets =
        switch (unit) {
          case PACKETS -> amount;
          case BYTES -> Math.floor(amount / content.bytesPerSlot());
          case PERCENT -> Math.rint(amount / 100 * content.cataloguePackets());
        };
    if (packets > Network.MAX_CAPACITY || (packets == 0 && amount > 0)) {
      throw place.error(
          Words.quote(place.text())
              + (packets == 0
                  ? " is less than one packet; give more, or 0"
                  : " is over the limit of " + Network.MAX_CAPACITY + " packets; give less"));
    }
    return (int) packets;
  }
}
