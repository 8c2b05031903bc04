package cairn.forwarder.core.plugin.loading;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Parameter;
import cairn.forwarder.util.input.YamlNode;
import com.google.common.collect.ImmutableMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;

/**
 * Checked values for all the parameters of a plug-in.
 *
 * @param name the plug-in's
 * @param values by parameter name
 * @param given the parameters that the user wrote, as written
 */
public record PluginSettings(
    String name,
    List<Parameter<?>> parameters,
    Map<String, Object> values,
    Map<String, String> given) {

  /** Reads a bare name, or a mapping that may have {@code ownKeys} beside the parameters. */
  static PluginSettings read(
      YamlNode node, String name, List<Parameter<?>> parameters, List<String> ownKeys) {
    if (node.isMap()) {
      // Refuses unknown and repeated keys.
      node.section(
          Stream.concat(ownKeys.stream(), parameters.stream().map(Parameter::name)).toList());
    }
    Map<String, Object> values = new LinkedHashMap<>();
    Map<String, String> given = new LinkedHashMap<>();
    for (Parameter<?> parameter : parameters) {
      Optional<YamlNode> written = Catalogue.valueOf(node, parameter.name());
      written.ifPresent(value -> given.put(parameter.name(), value.text()));
      Object value =
          written.isPresent()
              ? parameter.read(written.get())
              : parameter
                  .defaultValue()
                  .orElseThrow(
                      () ->
                          node.error(
                              name
                                  + " needs '"
                                  + parameter.name()
                                  + "': "
                                  + parameter.description()));
      values.put(parameter.name(), value);
    }
    return new PluginSettings(
        name, parameters, ImmutableMap.copyOf(values), ImmutableMap.copyOf(given));
  }

  @SuppressWarnings("unchecked") // The value came from this parameter's own reader.
  public <T> T get(Parameter<T> parameter) {
    checkArgument(
        parameters.contains(parameter),
        "%s does not declare the parameter %s",
        name,
        parameter.name());
    return (T) requireNonNull(values.get(parameter.name()));
  }

  /** Whether a running instance with the other settings can carry on with these. */
  public boolean runsLike(PluginSettings other) {
    return name.equals(other.name) && values.equals(other.values);
  }

  /** As a config would have it: {@code lce}, or {@code {name: probcache, time-window: 5}}. */
  @Override
  public String toString() {
    if (given.isEmpty()) {
      return name;
    }
    StringJoiner text = new StringJoiner(", ", "{name: " + name + ", ", "}");
    given.forEach((key, value) -> text.add(key + ": " + value));
    return text.toString();
  }
}
