package cairn.forwarder.caching;

import cairn.forwarder.util.input.Words;
import java.util.List;

/**
 * What caching strategies, eviction policies and forwarding strategies all tell about themselves.
 */
public abstract sealed class PluginType permits StrategyType, EvictionType, ForwardingType {
  private final String name;
  private final String summary;
  private final List<Parameter<?>> parameters;

  PluginType(String name, String summary, List<Parameter<?>> parameters) {
    this.name = Words.normalise(name);
    this.summary = summary;
    this.parameters = List.copyOf(parameters);
  }

  /** The name by which configs and scenarios choose it. */
  public String name() {
    return name;
  }

  /** The one line that {@code cairn strategies} shows beside the name. */
  public String summary() {
    return summary;
  }

  /** The parameters that a config may set. */
  public List<Parameter<?>> parameters() {
    return parameters;
  }
}
