package cairn.forwarder.caching;

import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;

/**
 * The routers that share a network file, as this one sees them now. Plug-ins do not implement this.
 */
public interface Domain {
  /** The longest message, in bytes. */
  int MAX_MESSAGE_SIZE = 4 << 20;

  Network network();

  /** This router's number in the network. */
  int self();

  /** The paths over the links that work. A change in the domain brings a new object. */
  ShortestPaths paths();

  /** Whether this router can reach that one, and they have the same network file. */
  boolean isLive(int router);

  /** The first live router in the file's order. */
  int coordinator();

  /**
   * Sends a message, signed, to this strategy at this prefix on another router, or on this one. It
   * arrives whole and at most once, or not at all: lost parts are sent again a few times. Messages
   * may overtake each other. The array must not be changed afterwards.
   */
  void send(int router, byte[] message);
}
