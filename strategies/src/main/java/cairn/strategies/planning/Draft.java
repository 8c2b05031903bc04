package cairn.strategies.planning;

import cairn.forwarder.caching.Parameter;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import com.google.errorprone.annotations.CanIgnoreReturnValue;

/**
 * What a {@link PlanningFunction} works on: the measured demand, and a placement that starts empty.
 * Objects are numbered from 0 in descending order of requests per packet, and a long object counts
 * as several. A draft is valid only during the call. Plug-ins do not implement this interface.
 */
public interface Draft {
  Network network();

  /** The shortest paths over the links that are up. */
  ShortestPaths paths();

  /** The number of objects. */
  int objects();

  /** The object's size in packets. */
  int size(int object);

  /** The number of the object's packets that a router's consumers request per round. */
  double rate(int router, int object);

  /** The origin at which that router's requests for the object leave the domain. */
  Network.Origin originOf(int object, int router);

  /** Whether the current plan has the object at that router. */
  boolean isHeld(int router, int object);

  /**
   * The number of packets that can still be placed at a router. It is 0 if the router has not
   * reported.
   */
  int roomLeft(int router);

  /** Places a copy. Returns false if there is no room for it, or it is already placed there. */
  @CanIgnoreReturnValue
  boolean place(int router, int object);

  /** The configured value of one of the scheme's own parameters, or its default. */
  <T> T get(Parameter<T> parameter);
}
