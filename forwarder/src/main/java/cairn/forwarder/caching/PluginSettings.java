package cairn.forwarder.caching;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.Internal;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * The checked settings of one caching strategy, eviction policy or forwarding strategy.
 *
 * @param name the name by which configs choose the plug-in
 * @param values the checked values by parameter name; a parameter that is absent has its default
 * @param given the values that the user wrote, as they were written
 * @param fingerprint what decides whether a reload has changed the plug-in: the hash of its jar and
 *     the value of each parameter. It holds none of the plug-in's own objects, because a reload
 *     loads the plug-in's classes anew, and objects of the old and new classes are never equal.
 */
@Internal
public record PluginSettings(
    String name,
    List<Parameter<?>> parameters,
    Map<String, Object> values,
    Map<String, String> given,
    List<Object> fingerprint) {

  /** The settings of a plug-in that was made in code, with every parameter at its default. */
  public static PluginSettings defaultsOf(PluginType type) {
    return new PluginSettings(type.name(), type.parameters(), Map.of(), Map.of(), List.of());
  }

  @SuppressWarnings("unchecked") // The value came from this parameter's own reader.
  public <T> T get(Parameter<T> parameter) {
    checkArgument(
        parameters.contains(parameter),
        "%s does not declare the parameter %s",
        name,
        parameter.name());
    Object value = values.get(parameter.name());
    return value == null ? parameter.defaultValue().orElseThrow() : (T) value;
  }

  /** Whether an instance that runs with the other settings can keep running with these. */
  public boolean isSameAs(PluginSettings other) {
    return name.equals(other.name) && fingerprint.equals(other.fingerprint);
  }

  /** As a config would have it: {@code lce}, or {@code {name: probcache, time-window: 5}}. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "{name: " + name + ", ", "}");
    given.forEach((key, value) -> text.add(key + ": " + value));
    return given.isEmpty() ? name : text.toString();
  }
}
