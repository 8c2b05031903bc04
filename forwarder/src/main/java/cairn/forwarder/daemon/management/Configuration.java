package cairn.forwarder.daemon.management;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.plugin.loading.StrategySpec;

/** What management needs of whoever holds the router's config. */
public interface Configuration {
  /** Reads the file again and applies it, or throws why not. Called off the router's thread. */
  void reload();

  /** Resolves a strategy as the file would have it. Called off the router's thread. */
  StrategySpec strategy(String yaml);

  /** Whether the face is there because the config says so. Called on the router's thread. */
  boolean owns(Face face);
}
