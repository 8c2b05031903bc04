package cairn.forwarder.daemon.config;

import cairn.forwarder.domain.DomainSettings;
import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkFile;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Reads {@code network}, {@code router}, {@code key}, {@code dead-interval} and {@code announce}.
 */
final class DomainSection {
  private static final Duration MIN_DEAD_INTERVAL = Duration.ofMillis(100);

  private DomainSection() {}

  static Optional<Membership> read(YamlSection file, List<String> warnings) {
    Optional<YamlNode> networkFile = file.get("network");
    if (networkFile.isEmpty()) {
      for (String key : List.of("router", "key", "dead-interval", "announce")) {
        if (file.get(key).isPresent()) {
          throw file.require(key).error("this needs a 'network'; add one, or remove this key");
        }
      }
      return Optional.empty();
    }
    Network network = NetworkFile.read(networkFile.get().existingFile());
    YamlNode router = file.require("router");
    int self = network.indexOf(router.text());
    if (self == Network.NONE) {
      throw router.error(Words.unknown("router", router.text(), network.names()));
    }
    Optional<DomainKey> key = file.get("key").map(node -> DomainKey.read(node.existingFile()));
    if (key.isEmpty()) {
      warnings.add(
          "the domain's messages are not authenticated; make a key with 'cairn key' and name it"
              + " under 'key' on every router");
    }
    Duration deadInterval =
        file.get("dead-interval")
            .map(DomainSection::deadIntervalIn)
            .orElse(DomainSettings.DEFAULT_DEAD_INTERVAL);
    List<Name> announced =
        file.get("announce").isEmpty()
            ? DomainSettings.EVERY_PREFIX
            : file.items("announce").stream().map(YamlNode::name).toList();
    return Optional.of(
        new Membership(
            network, self, List.of(key.orElse(DomainKey.PUBLIC)), deadInterval, announced));
  }

  private static Duration deadIntervalIn(YamlNode node) {
    if (node.duration().compareTo(MIN_DEAD_INTERVAL) < 0) {
      throw node.error("this is too short; the least is " + Values.format(MIN_DEAD_INTERVAL));
    }
    return node.duration();
  }
}
