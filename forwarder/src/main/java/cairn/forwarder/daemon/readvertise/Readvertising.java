package cairn.forwarder.daemon.readvertise;

import cairn.forwarder.daemon.trust.Identity;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Which prefixes a router passes on, and to whom.
 *
 * @param toNlsr the kinds of prefix that the NLSR on this host is told of
 */
public record Readvertising(Set<Source> toNlsr, Optional<Hub> hub) {
  public static final Readvertising NONE = new Readvertising(Set.of(), Optional.empty());

  /** A kind of prefix. */
  public enum Source {
    /** Those registered with the origin {@code client}, as hosts do with their hub. */
    CLIENTS,
    /** Those that the routers of the domain serve, other than by NLSR's own routes. */
    DOMAIN
  }

  /**
   * Registration with the router that {@code /localhop/nfd} is routed to.
   *
   * @param identities each is registered while it covers a route here, and signs for itself
   */
  public record Hub(List<Identity> identities, long cost, Timing timing) {}

  /**
   * When commands are sent.
   *
   * @param timeout how long each waits for its answer
   * @param refresh how soon a registration is made again
   */
  public record Timing(Duration timeout, Duration refresh) {}
}
