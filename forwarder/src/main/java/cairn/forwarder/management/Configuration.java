package cairn.forwarder.management;

import cairn.forwarder.face.Face;
import cairn.forwarder.plugins.StrategySpec;

/** What management needs of whoever holds the router's config. */
public interface Configuration {
  /** Reads the file again and applies it, or throws why not. Called off the router's thread. */
  void reload();

  /** Resolves a strategy as the file would have it. Called off the router's thread. */
  StrategySpec strategy(String yaml);

  /** Whether the face is there because the config says so. Called on the router's thread. */
  boolean owns(Face face);
}
