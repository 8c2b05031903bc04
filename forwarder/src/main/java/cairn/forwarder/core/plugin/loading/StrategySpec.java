package cairn.forwarder.core.plugin.loading;

import cairn.forwarder.caching.PluginSettings;
import cairn.forwarder.caching.StrategyType;

/**
 * A caching strategy together with the settings that a config or scenario gave it.
 *
 * @param label what a scenario's results call it, which by default is the strategy's name
 */
public record StrategySpec(StrategyType type, PluginSettings settings, String label) {
  /** The strategy with every parameter at its default. */
  public StrategySpec(StrategyType type) {
    this(type, PluginSettings.defaultsOf(type), type.name());
  }

  @Override
  public String toString() {
    return settings.toString();
  }
}
