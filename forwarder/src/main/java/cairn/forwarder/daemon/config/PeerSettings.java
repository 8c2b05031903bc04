package cairn.forwarder.daemon.config;

import java.util.Optional;
import java.util.OptionalInt;

/** What a config or a network file says of one peer's link service; empty means the default. */
public record PeerSettings(OptionalInt mtu, Optional<Boolean> reliability) {
  public static final PeerSettings NONE = new PeerSettings(OptionalInt.empty(), Optional.empty());

  /** These, with the other's where these say nothing. */
  public PeerSettings or(PeerSettings other) {
    return new PeerSettings(mtu.isPresent() ? mtu : other.mtu, reliability.or(other::reliability));
  }
}
