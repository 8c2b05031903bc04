package cairn.forwarder.core.plugin.loading;

import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.caching.PluginSettings;
import cairn.forwarder.util.input.YamlNode;
import java.nio.file.Path;
import java.util.List;

/** A forwarding strategy with checked values for all its parameters. */
public record ForwardingSpec(ForwardingType type, PluginSettings settings) {
  public static final ForwardingSpec BEST_ROUTE = withDefaults(BestRoute.TYPE);
  public static final ForwardingSpec MULTICAST = withDefaults(Multicast.TYPE);

  static ForwardingSpec read(ForwardingType type, YamlNode node) {
    return new ForwardingSpec(type, SettingsReader.read(node, type, "", List.of("name")));
  }

  private static ForwardingSpec withDefaults(ForwardingType type) {
    return read(type, YamlNode.parse(type.name(), "forwarding", Path.of("")));
  }

  /** Whether it is one of the two that every router has. */
  public boolean isBuiltIn() {
    return type.equals(BestRoute.TYPE) || type.equals(Multicast.TYPE);
  }

  @Override
  public String toString() {
    return settings.toString();
  }
}
