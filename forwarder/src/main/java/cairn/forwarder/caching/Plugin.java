package cairn.forwarder.caching;

import java.util.List;

/**
 * The entry point of a plug-in jar, which lists what the jar offers. Name the implementing class in
 * {@code META-INF/services/cairn.forwarder.caching.Plugin}, and give it a public constructor
 * without arguments.
 */
public interface Plugin {
  default List<StrategyType> strategies() {
    return List.of();
  }

  default List<EvictionType> evictions() {
    return List.of();
  }

  default List<ForwardingType> forwardings() {
    return List.of();
  }
}
