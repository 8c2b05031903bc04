package cairn.forwarder.caching;

import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.forwarder.packet.Name;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * This router's current view of its domain: the routers that share a network file and cooperate.
 * Routers are identified by their numbers in the {@link Network}. Plug-ins do not implement this
 * interface.
 */
public interface Domain {
  /** The length in bytes of the longest message that {@link #send} takes. */
  int MAX_MESSAGE_SIZE = 4 << 20;

  /**
   * The contents of the network file. It lists only the origins that the file pins; {@link
   * #origins} also has those that producers announce.
   */
  Network network();

  /** This router's number in the network. */
  int self();

  /**
   * The shortest paths over the links that are up. Where the file gives a link no delay, the
   * measured one is used. Each change in the domain makes a new object.
   */
  ShortestPaths paths();

  /** Whether this router can reach that one and both have the same network file. */
  boolean isLive(int router);

  /**
   * The origins that this router can reach now, whether pinned in the file or announced by a
   * producer. An origin is a prefix together with the router at which its Interests leave the
   * domain. Where the file gives no delay, the measured one is used. The list is immutable, and
   * each change makes a new one.
   */
  List<Network.Origin> origins();

  /**
   * The origin that serves a name for the router {@code from}: the nearest of the {@link #origins}
   * with the longest matching prefix. If all the name's origins are out of reach, the result is one
   * of them, and its router is not {@linkplain #isLive live}. It is null if the name has no origin.
   */
  Network.@Nullable Origin originOf(Name name, int from);

  /**
   * The bytes of Data that this router has sent to its neighbours. A reload may reset the count.
   */
  long dataBytesSent();

  /** The router that plans for the domain, which is the first live one in the file's order. */
  int coordinator();

  /**
   * Sends a signed message to the instance of this strategy that runs for the same prefix on the
   * given router, which may be this one. The message arrives whole and at most once. It can be
   * lost, although lost parts are sent again a few times, and messages may overtake each other. Do
   * not change the array afterwards.
   */
  void send(int router, byte[] message);
}
