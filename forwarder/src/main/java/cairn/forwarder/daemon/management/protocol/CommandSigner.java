package cairn.forwarder.daemon.management.protocol;

import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;

/**
 * Signs a client's commands with strictly increasing timestamps, since a router refuses a repeated
 * one as a replay.
 */
public final class CommandSigner {
  private long lastSignedAt;

  public InterestBuilder sign(
      Name command, ControlParameters parameters, Signer signer, long wallMillis) {
    lastSignedAt = Math.max(lastSignedAt + 1, wallMillis);
    return Commands.signed(command, parameters, signer, lastSignedAt);
  }
}
