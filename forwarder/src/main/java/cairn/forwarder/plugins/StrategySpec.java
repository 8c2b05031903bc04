package cairn.forwarder.plugins;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.StrategyType;
import java.util.Map;
import java.util.StringJoiner;

/**
 * A strategy with checked values for all its parameters.
 *
 * @param values by parameter name
 * @param given the parameters that the user wrote, as written
 * @param label what a scenario calls it; the strategy's name unless it says otherwise
 */
public record StrategySpec(
    StrategyType type, Map<String, Object> values, Map<String, String> given, String label) {
  @SuppressWarnings("unchecked") // The value came from this parameter's own reader.
  public <T> T get(Parameter<T> parameter) {
    checkArgument(
        type.parameters().contains(parameter),
        "%s does not declare the parameter %s",
        type.name(),
        parameter.name());
    return (T) requireNonNull(values.get(parameter.name()));
  }

  /** Whether a running instance of the other can carry on as this. */
  public boolean runsLike(StrategySpec other) {
    return type.name().equals(other.type.name()) && values.equals(other.values);
  }

  /** As a config would have it: {@code lce}, or {@code {name: probcache, time-window: 5}}. */
  @Override
  public String toString() {
    if (given.isEmpty()) {
      return type.name();
    }
    StringJoiner text = new StringJoiner(", ", "{name: " + type.name() + ", ", "}");
    given.forEach((key, value) -> text.add(key + ": " + value));
    return text.toString();
  }
}
