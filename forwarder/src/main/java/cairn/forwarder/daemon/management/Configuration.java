package cairn.forwarder.daemon.management;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.plugin.loading.StrategySpec;

/** The part of the daemon that management calls when a command concerns the config. */
public interface Configuration {
  /**
   * Reloads the config, or throws the reason why it cannot. It is called off the router's thread.
   */
  void reload();

  /** Parses a caching strategy written as in the config. It is called off the router's thread. */
  StrategySpec strategy(String yaml);

  /** Whether the config asks for this face. It is called on the router's thread. */
  boolean owns(Face face);
}
