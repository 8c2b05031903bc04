package cairn.forwarder.core.table;

import cairn.forwarder.core.face.Face;

/**
 * One route of a prefix. A face has at most one for each origin.
 *
 * @param origin who made it, in NFD's numbers
 * @param expiresAt on the router's clock, or {@link #NEVER}
 */
public record RibRoute(Face face, long origin, long cost, long flags, long expiresAt) {
  public static final long NEVER = Long.MAX_VALUE;

  public static final int CHILD_INHERIT = 1;
  public static final int CAPTURE = 2;

  public static final int ORIGIN_APP = 0;

  /** The origin of routes that another host registered for its applications. */
  public static final int ORIGIN_CLIENT = 65;

  public static final int ORIGIN_NLSR = 128;

  /** The origin of routes learnt from a prefix announcement. */
  public static final int ORIGIN_PREFIX_ANNOUNCEMENT = 129;

  /** The origin of routes that a Cairn domain computes. NFD gives this number no meaning. */
  public static final int ORIGIN_DOMAIN = 130;

  public static final int ORIGIN_STATIC = 255;

  /** A static route that does not expire. */
  public static RibRoute fixed(Face face, long cost) {
    return new RibRoute(face, ORIGIN_STATIC, cost, CHILD_INHERIT, NEVER);
  }

  boolean has(int flag) {
    return (flags & flag) != 0;
  }
}
