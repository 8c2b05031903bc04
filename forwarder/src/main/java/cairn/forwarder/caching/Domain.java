package cairn.forwarder.caching;

import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.forwarder.packet.Name;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The routers that share a network file, as this one sees them now. Plug-ins do not implement this.
 */
public interface Domain {
  /** The longest message, in bytes. */
  int MAX_MESSAGE_SIZE = 4 << 20;

  /** The network file. Its origins are only the pinned ones: see {@link #origins}. */
  Network network();

  /** This router's number in the network. */
  int self();

  /**
   * The paths over the links that work, with measured delays where the file gives none. A change in
   * the domain brings a new object.
   */
  ShortestPaths paths();

  /** Whether this router can reach that one, and they have the same network file. */
  boolean isLive(int router);

  /**
   * The origins that this router can reach now, pinned or announced, with measured delays where the
   * file gives none. The list is immutable, and a change brings a new one.
   */
  List<Network.Origin> origins();

  /**
   * Where a router's requests for this name leave the domain: the nearest of {@link #origins} with
   * the longest prefix. If the name's origins are all out of reach it is one of those, whose router
   * is not {@linkplain #isLive live}. Null if it has none.
   */
  Network.@Nullable Origin originOf(Name name, int from);

  /** The bytes of Data that this router has sent its neighbours. A reload may start it again. */
  long dataBytesSent();

  /** The first live router in the file's order. */
  int coordinator();

  /**
   * Sends a message, signed, to this strategy at this prefix on another router, or on this one. It
   * arrives whole and at most once, or not at all: lost parts are sent again a few times. Messages
   * may overtake each other. The array must not be changed afterwards.
   */
  void send(int router, byte[] message);
}
