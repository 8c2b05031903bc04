package cairn.forwarder.daemon.config;

import cairn.forwarder.daemon.transport.Endpoint;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.domain.DomainSettings;
import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkFile;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import com.google.common.net.HostAndPort;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads a config's keys about the domain: {@code network}, {@code router}, {@code key}, {@code
 * dead-interval} and {@code announce}.
 */
final class DomainSection {
  private static final Duration MIN_DEAD_INTERVAL = Duration.ofMillis(100);

  private static final int MAX_KEYS = 4;

  private DomainSection() {}

  static Optional<Membership> read(YamlSection file) {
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
    List<DomainKey> keys =
        file.get("key").map(DomainSection::keysIn).orElse(List.of(DomainKey.PUBLIC));
    Duration deadInterval =
        file.get("dead-interval")
            .map(node -> node.durationOfAtLeast(MIN_DEAD_INTERVAL))
            .orElse(DomainSettings.DEFAULT_DEAD_INTERVAL);
    List<Name> announced =
        file.get("announce").isEmpty()
            ? DomainSettings.EVERY_PREFIX
            : file.items("announce").stream().map(YamlNode::name).toList();
    return Optional.of(new Membership(network, self, keys, deadInterval, announced));
  }

  /**
   * Refuses a domain that has no key and that other hosts can reach, because any of them could join
   * it. A config can allow that with {@code key: none}.
   */
  static void checkKey(
      YamlSection file, Network network, List<Endpoint> listen, List<String> warnings) {
    if (file.get("key").isPresent()) {
      return;
    }
    String fix = "make a key with 'cairn key' and name it under 'key' on every router";
    Stream<String> inFile =
        Stream.concat(
                IntStream.range(0, network.size())
                    .boxed()
                    .flatMap(router -> network.address(router).stream()),
                IntStream.range(0, network.links().size())
                    .boxed()
                    .flatMap(link -> network.options(link).addresses().stream()))
            .map(address -> HostAndPort.fromString(address).getHost());
    Stream<String> listened =
        listen.stream()
            .map(Endpoint::uri)
            .filter(uri -> uri.protocol() != FaceUri.Protocol.UNIX)
            .map(FaceUri::host);
    Optional<String> exposed =
        Stream.concat(listened, inFile).filter(host -> !FaceUri.isLoopback(host)).findFirst();
    if (exposed.isPresent()) {
      throw file.require("network")
          .error(
              "this domain reaches beyond this host (%s) and has no key, so any host could join it; %s, or write 'key: none' to run without one"
                  .formatted(exposed.get(), fix));
    }
    warnings.add("the domain's messages are not authenticated; " + fix);
  }

  private static List<DomainKey> keysIn(YamlNode node) {
    if (!node.isList() && Words.normalise(node.text()).equals("none")) {
      if (Files.exists(node.path())) {
        throw node.error(
            "a file has this name, but 'none' means no key; write ./"
                + node.text()
                + " to use the file");
      }
      return List.of(DomainKey.PUBLIC);
    }
    if (node.items().isEmpty() || node.items().size() > MAX_KEYS) {
      throw node.error("list from 1 to " + MAX_KEYS + " key files, or write 'none'");
    }
    return node.items().stream().map(item -> DomainKey.read(item.existingFile())).toList();
  }
}
