package cairn.forwarder.core.plugin.loading;

import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.caching.PluginSettings;
import cairn.forwarder.util.input.YamlNode;
import java.util.List;

/** A forwarding strategy together with the settings that a config or command gave it. */
public record ForwardingSpec(ForwardingType type, PluginSettings settings) {
  public static final ForwardingSpec BEST_ROUTE = withDefaults(BestRoute.TYPE);
  public static final ForwardingSpec MULTICAST = withDefaults(Multicast.TYPE);

  static ForwardingSpec read(ForwardingType type, YamlNode node) {
    return new ForwardingSpec(type, SettingsReader.read(node, type, "", List.of("name")));
  }

  private static ForwardingSpec withDefaults(ForwardingType type) {
    return read(type, YamlNode.parse(type.name(), "forwarding"));
  }

  /** Whether it is {@code best-route} or {@code multicast}, which every router has. */
  public boolean isBuiltIn() {
    return type.equals(BestRoute.TYPE) || type.equals(Multicast.TYPE);
  }

  @Override
  public String toString() {
    return settings.toString();
  }
}
