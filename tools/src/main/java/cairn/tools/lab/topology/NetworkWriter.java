package cairn.tools.lab.topology;

import cairn.forwarder.network.LinkOptions;
import cairn.forwarder.network.Network;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes a network as the file that {@link NetworkFile} reads. */
public final class NetworkWriter {
  private static final Pattern PLAIN =
      Pattern.compile("(?i)(?!(y|n|yes|no|on|off|true|false|null)$)[a-z/][\\w/.-]*");

  private NetworkWriter() {}

  public static String toYaml(Network network) {
    StringBuilder out = new StringBuilder("routers:\n");
    for (int router = 0; router < network.size(); router++) {
      out.append(
          "  %s: {cache: %s%s}\n"
              .formatted(
                  scalar(network.name(router)),
                  network.capacity(router),
                  network
                      .address(router)
                      .map(address -> ", address: " + scalar(address))
                      .orElse("")));
    }
    out.append(network.links().isEmpty() ? "" : "links:\n");
    for (int link = 0; link < network.links().size(); link++) {
      out.append("  - ").append(link(network, link)).append('\n');
    }
    out.append(network.origins().isEmpty() ? "" : "origins:\n");
    for (Network.Origin origin : network.origins()) {
      out.append(
          "  - {prefix: %s, at: %s, delay: %s}\n"
              .formatted(
                  scalar(origin.prefix().toString()),
                  scalar(network.name(origin.router())),
                  Values.format(origin.delay())));
    }
    return out.toString();
  }

  private static String link(Network network, int index) {
    Network.Link link = network.links().get(index);
    LinkOptions options = network.options(index);
    StringJoiner keys = new StringJoiner(", ", "{", "}");
    keys.add("between: " + list(List.of(network.name(link.a()), network.name(link.b()))));
    if (options.hasDelay()) {
      keys.add("delay: " + Values.format(link.delay()));
    }
    keys.add("weight: " + Values.format(link.weight()));
    if (!options.addresses().isEmpty()) {
      keys.add("addresses: " + list(options.addresses()));
    }
    if (options.transport() != LinkOptions.Transport.UDP) {
      keys.add("transport: " + Words.of(options.transport()));
    }
    options.mtu().ifPresent(bytes -> keys.add("mtu: " + bytes));
    options.reliability().ifPresent(flag -> keys.add("reliability: " + flag));
    options.bandwidth().ifPresent(rate -> keys.add("bandwidth: " + bitRate(rate)));
    options.queue().ifPresent(packets -> keys.add("queue: " + packets));
    return keys.toString();
  }

  private static String list(List<String> items) {
    return items.stream().map(NetworkWriter::scalar).collect(Collectors.joining(", ", "[", "]"));
  }

  private static String bitRate(long bits) {
    int thousands = Math.min(3, (Long.toString(bits).length() - 1) / 3);
    return BigDecimal.valueOf(bits, 3 * thousands).stripTrailingZeros().toPlainString()
        + List.of("", "k", "M", "G").get(thousands)
        + "bit/s";
  }

  /**
   * Returns the text as a YAML scalar, with quotes wherever a reader might take it for something
   * else.
   */
  static String scalar(String text) {
    return PLAIN.matcher(text).matches() ? text : TextNode.valueOf(text).toString();
  }
}
