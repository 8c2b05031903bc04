package cairn.forwarder.management.security;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signature;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks commands from other hosts. It is slow, and for one thread at a time. */
public final class RemoteVerifier {
  /** How far the signer's clock may be from ours, as in NFD. */
  private static final long GRACE_MILLIS = 120_000;

  private final long startMillis;
  private final Map<Name, Long> lastSigned = new HashMap<>();

  /** What was signed before the start is refused, as an earlier run may have obeyed it. */
  public RemoteVerifier(long startMillis) {
    this.startMillis = startMillis;
  }

  /**
   * Why the command is refused, or nothing if it is to be obeyed.
   *
   * @param enclosed a prefix announcement in the command, which must be trusted too
   */
  public Optional<String> objectionTo(
      CommandSignature command, @Nullable Data enclosed, RemoteTrust trust, long wallMillis) {
    Optional<Certificate> signer = signerOf(command.signature(), trust, wallMillis);
    if (signer.isEmpty()) {
      return Optional.of("it is not signed by a trusted certificate that is valid now");
    }
    if (enclosed != null && signerOf(Signature.of(enclosed), trust, wallMillis).isEmpty()) {
      return Optional.of("its announcement is not signed by a trusted certificate");
    }
    if (Math.abs(command.wallMillis() - wallMillis) > GRACE_MILLIS) {
      return Optional.of("its time is missing, or over two minutes from the router's clock");
    }
    Name key = signer.get().keyName();
    if (command.wallMillis() <= lastSigned.getOrDefault(key, startMillis - 1)) {
      return Optional.of("it is no newer than the last one from its key, so it may be a replay");
    }
    lastSigned.put(key, command.wallMillis());
    return Optional.empty();
  }

  private static Optional<Certificate> signerOf(
      Signature signature, RemoteTrust trust, long wallMillis) {
    return trust.certificates().stream()
        .filter(known -> known.validity().includes(wallMillis) && known.verifies(signature))
        .findFirst();
  }
}
