package cairn.forwarder.daemon.config;

import java.util.Optional;
import java.util.OptionalInt;

/**
 * The MTU and reliability that a config or a network file sets for one peer. An empty value means
 * the default.
 */
public record PeerSettings(OptionalInt mtu, Optional<Boolean> reliability) {
  public static final PeerSettings NONE = new PeerSettings(OptionalInt.empty(), Optional.empty());

  /** Returns these settings, with the other's values where these have none. */
  public PeerSettings or(PeerSettings other) {
    return new PeerSettings(mtu.isPresent() ? mtu : other.mtu, reliability.or(other::reliability));
  }
}
