package cairn.tools.topology;

import cairn.forwarder.input.Values;
import cairn.forwarder.network.Network;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.regex.Pattern;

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
    for (Network.Link link : network.links()) {
      out.append(
          "  - {between: [%s, %s], delay: %s, weight: %s}\n"
              .formatted(
                  scalar(network.name(link.a())),
                  scalar(network.name(link.b())),
                  Values.format(link.delay()),
                  Values.format(link.weight())));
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

  /** Quoted wherever a YAML reader might take it for anything but this text. */
  static String scalar(String text) {
    return PLAIN.matcher(text).matches() ? text : TextNode.valueOf(text).toString();
  }
}
