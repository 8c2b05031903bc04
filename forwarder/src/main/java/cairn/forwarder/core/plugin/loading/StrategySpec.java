package cairn.forwarder.core.plugin.loading;

import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.StrategyType;
import java.util.Map;

/**
 * A strategy with checked values for all its parameters.
 *
 * @param values by parameter name
 * @param given the parameters that the user wrote, as written
 * @param label what a scenario calls it; the strategy's name unless it says otherwise
 */
public record StrategySpec(
    StrategyType type, Map<String, Object> values, Map<String, String> given, String label) {
  public <T> T get(Parameter<T> parameter) {
    return settings().get(parameter);
  }

  /** Whether a running instance of the other can carry on as this. */
  public boolean runsLike(StrategySpec other) {
    return settings().runsLike(other.settings());
  }

  @Override
  public String toString() {
    return settings().toString();
  }

  private PluginSettings settings() {
    return new PluginSettings(type.name(), type.parameters(), values, given);
  }
}
